import pytest
from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from app.experiments.tuning import TuningDialog
from psocore import InputError, load_experiment, run_experiment
from psocore.core.settings import Settings
from psocore.experiments.values import parse_values
from tests.app.user import LEFT, User, breathe
from tests.helpers import state_of


@pytest.fixture
def lab(user):
    user.key("Ctrl+5")
    return user.workspace.experiments


def test_lists_and_ranges_of_values():
    w = Settings().parameter("w")
    assert parse_values(w, "0 to 0.3 by 0.1") == [0, 0.1, 0.2, 0.3]
    assert parse_values(Settings().parameter("speed_limit"), "off, 0.5") == ["off", 0.5]
    for text in ("", "1 to 0 by 0.1", "0 to 1 by 0", "0 to 99 by 0.0001", "a"):
        with pytest.raises(InputError, match="w"):
            parse_values(w, text)


def test_design_run_export_and_watch(user, lab, tmp_path):
    designer, view = lab.designer, lab.view
    user.pick(designer.problems, "ackley")
    user.type(designer.axes[0].values, "0.2, 0.6, 1")
    user.pick(designer.axes[1].parameter, "c1 + c2")
    user.type(designer.axes[1].values, "2 to 4 by 2")
    user.type(designer.form.fields["repeats"].widget, "4")
    user.click(lab.run)
    assert view.results.complete and len(view.summary.cells.rows) == 6
    assert "stability border" in [style.label for style in view.plots["heatmap"].legend.key.styles]
    user.will_answer(tmp_path / "design.toml", tmp_path)
    user.click(lab.save)
    user.click(lab.export)
    assert run_experiment(load_experiment(tmp_path / "design.toml")).rows == view.results.rows
    assert len((tmp_path / "runs.csv").read_text().splitlines()) == 25
    for name in ("convergence", "box-plot", "heatmap", "success"):
        with Image.open(tmp_path / f"{name}.png") as picture:
            assert len(picture.getcolors(10**6)) > 10
    view.summary.selectRow(3)
    user.set_speed(10**9)
    cell = view.runs.visualRect(view.runs.model().index(2, 0)).center()
    QTest.mouseClick(view.runs.viewport(), LEFT, Qt.KeyboardModifier.NoModifier, cell)
    QTest.mouseDClick(view.runs.viewport(), LEFT, Qt.KeyboardModifier.NoModifier, cell)
    user.wait(lambda: user.workspace.page == "fun" and user.snapshot.stop_reason)
    assert user.snapshot.best_cost == view.results.outcomes(3)[2].best_cost


def test_watching_a_run_changes_nothing(user):
    user.set(c1=1.25)
    user.run_to(5)
    own = state_of(user.snapshot)
    user.key("Ctrl+5")
    lab = user.workspace.experiments
    user.pick(lab.designer.axes[0].parameter, "Method")
    user.type(lab.designer.axes[0].values, "de, pso")
    user.type(lab.designer.form.fields["repeats"].widget, "2")
    design = lab.designer.toml()
    user.click(lab.run)
    lab.view.runs.entered_row.emit(1)
    user.wait(lambda: user.snapshot.method == "de")
    assert user.panel.form.fields["max_evaluations"].value == 2020
    assert lab.designer.toml() == design and user.model.saved.controls.choices.sides == ({"c1": 1.25, "max_epochs": 5},)
    user.click(user.page.give_back)
    assert state_of(user.snapshot) == own and not user.shows_field("max_evaluations") and not user.panel.pin.isChecked()


def test_the_finding_leads_and_columns_sort(user, lab):
    user.type(lab.designer.axes[0].values, "0,4, 2, 0,9")
    assert lab.designer.axes[0].understood.text() == "3 values: 0.4, 2, 0.9"
    user.click(lab.run)
    view = lab.view
    assert view.finding.text().startswith("Reliability: w = 0.4 succeeds more often")
    assert view.plot_tabs.currentWidget() is view.plots["success"] and "outside the bounds" in view.caveats.text()
    for expected in (["w = 0.4", "w = 0.9", "w = 2"], ["w = 2", "w = 0.9", "w = 0.4"]):
        view.summary.horizontalHeader().sectionClicked.emit(view.summary.cells.titles.index("Median"))
        assert [row[0] for row in view.summary.cells.rows] == expected
    view.summary.selectRow(0)
    assert view.case == 1


def test_closing_asks_about_results_and_keeps_the_design(qtbot, tmp_path):
    first = User()
    first.key("Ctrl+5")
    lab = first.workspace.experiments
    first.pick(lab.designer.axes[0].parameter, "Dimensions")
    first.type(lab.designer.axes[0].values, "2 to 15 by 1")
    first.type(lab.designer.form.fields["repeats"].widget, "2")
    first.click(lab.run)
    first.will_answer("Cancel")
    assert not first.window.close()
    (folder := tmp_path / "out").mkdir()
    for name in ("runs.csv", "heatmap.png"):
        (folder / name).touch()
    first.will_answer("Export…", folder, "Replace them")
    first.leave()
    assert (folder / "convergence-2.png").exists() and not (folder / "heatmap.png").exists()
    assert len(load_experiment(folder / "experiment.toml").cases) == 14
    second = User()
    second.key("Ctrl+5")
    assert second.workspace.experiments.designer.axes[0].grid() == {"dim": list(range(2, 16))}
    second.leave()


def test_cancel_keeps_what_is_finished(user, lab, tmp_path):
    user.pick(lab.choice, lab.choice.findData("tsp-weights"))
    assert "Published" in lab.view.summary.cells.titles
    QTest.mouseClick(lab.run, LEFT)
    while not lab.view.results.finished:
        breathe(20)
    user.click(lab.run)
    assert 0 < lab.view.results.finished < 100 and lab.run.text() == "Run"
    user.will_answer(tmp_path)
    user.click(lab.export)
    assert "Cancelled after" in (tmp_path / "finding.txt").read_text("utf-8")
    assert "runs in all" in (tmp_path / "success.svg").read_text("utf-8")


def test_closing_during_an_experiment_leaves_nothing_behind(user, lab):
    user.pick(lab.choice, lab.choice.findData("rivals"))
    QTest.mouseClick(lab.run, LEFT)
    breathe(300)
    assert lab.run.text() == "Cancel"  # the fixture closes the window, and looks for leftovers


def test_tuned_values_are_applied_with_a_click(user):
    dialog = TuningDialog(user.window, user.model, user.state.problem)
    dialog.show()
    for name, value in {"candidates": 10, "inner_runs": 1, "inner_evaluations": 100, "fresh_runs": 2}.items():
        user.type(dialog.form.fields[name].widget, str(value))
    user.click(dialog.start)
    assert "fresh seeds" in dialog.report.text()
    user.click(dialog.apply)
    assert {name: user.field(name).value for name in ("w", "c1", "c2")} == dialog.tuned.values
