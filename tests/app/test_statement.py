"""Stating a problem in the window."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QLineEdit

from app.model.statement_draft import EXAMPLES, Draft
from psocore import open_problem


@pytest.mark.parametrize("title", EXAMPLES)
def test_every_example_is_read_without_a_guess(title):
    assert not Draft(EXAMPLES[title]).problem().notes


def test_what_flags_gave_is_written_into_the_text():
    problem = open_problem("fun", "a*b", bounds=(0, 7), maximise=True, constraint="a + b <= 9", integer="b", shift=1)
    draft = Draft.of(problem)
    assert draft.text == "maximise f(a, b) = a*b\nsubject to\n  a + b <= 9\n  0 <= a <= 7\n  0 <= b <= 7\n  b integer"
    assert draft._replace(earlier=None).problem().read_back() == problem.read_back()


def test_a_range_is_edited_in_its_row_and_the_text_follows(user):
    def work(dialog):
        dialog.text.setPlainText("max Kp + Ki, Kp >= 1")
        user.wait()
        table = dialog.variables
        assert [table.item(0, place).text() for place in (0, 1, 4)] == ["Kp", "1", "assumed"]
        for row, place, text in ((0, 2, "3"), (1, 2, "2,5")):
            table.item(row, place).setText(text)
            user.wait()
        table.item(1, 3).setCheckState(Qt.CheckState.Checked)
        assert dialog.text.toPlainText().endswith("1 <= Kp <= 3\n  Ki <= 2.5\n  Ki integer")

    assert not user.state_problem(work, as_it_is=False)
    user.run_to(80)
    assert user.snapshot.best == pytest.approx([3, 2], abs=1e-3) and user.view.axis_names == ("Kp", "Ki")


def test_dimensions_and_shift_are_set_beside_the_text_and_not_in_the_panel(user):
    def work(dialog):
        assert dialog.text.toPlainText() == "minimise rastrigin" and dialog.form.fields["dim"].line.text() == "2"
        for name, text in (("dim", "3"), ("shift", "1; 2; -1")):
            user.type(dialog.form.fields[name].widget, text)

    assert not user.state_problem(work)
    assert user.state.problem.optimum.positions.tolist() == [[1, 2, -1]] and user.panel.card.about.title == "Rastrigin"
    user.panel.more.setChecked(True)
    assert not user.panel.fields.keys() & {"dim", "bounds", "constraint", "integer", "shift", "rotation", "drift"}


def test_a_best_on_an_assumed_bound_offers_wider_ones(user):
    user.use_formula("(x-20)^2 + (y-30)^2")
    user.run_to(120)
    assert "only assumed" in user.status
    user.click(user.page.offer.buttons.by_title["Widen the bounds"])
    user.come_to_rest()
    assert user.snapshot.best == pytest.approx([20, 30], abs=0.1)


def test_moving_one_slider_keeps_the_swarm_that_an_equality_brought(user):
    user.use_formula(EXAMPLES["Many variables"])
    user.set(w=0.6)
    settings = user.snapshot.settings
    assert (settings.rule, settings.population, settings.w) == ("principal-axes", 30, 0.6)


def test_binary_pso_and_a_constrained_front_can_be_watched(user):
    user.use_formula("max x1 + 2x2 + x3 s.t. x1 + x2 <= 1, x binary")
    user.set(method="binary")
    user.key("Ctrl+I")
    user.run_to(15)
    assert user.snapshot.best.tolist() == [0, 1, 1]
    user.use_formula(EXAMPLES["Two objectives"])
    user.run_to(20)
    assert user.view.front_spots().sum(axis=1).min() >= 1


def test_the_window_asks_for_a_capacity_and_offers_the_other_order(user, tmp_path):
    def answer(dialog):
        dialog.findChild(QLineEdit).setText("10")
        dialog.accept()

    user.key("Ctrl+6")
    (path := tmp_path / "items.csv").write_text("name,weight,value\nrope,2,9\nlamp,4,8\ntent,7,3\n")
    user.will_answer(answer)
    user.drop(path)
    user.wait(lambda: user.state.problem.name == "items")
    assert user.state.problem.optimum.cost == 17 and "rope" in [getattr(mark, "text", "") for mark in user.marks()]
    QGuiApplication.clipboard().setText("3 10\n2 9\n4 8\n7 3")
    user.in_gallery(lambda gallery: gallery.paste.click())
    assert user.state.problem.optimum.cost == 7
    user.click(user.workspace.banner.offer)
    assert user.state.problem.optimum.cost == 17
