"""The table of a move, and the worked example."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.model.commands.playing import Seek, StepForward
from app.model.move_table import MoveTable
from app.model.table_text import Handout
from app.model.worked_example import entries_from, refitted
from psocore import InputError, open_problem
from psocore.support.wording import number
from tests.app.user import LEFT, NO_KEYS
from tests.helpers import start, state_of

GIVEN = {"x": "-3; 0.5; 4", "v": "1; -1; 0.5", "p": "-2; 0; 3", "r1": "0.4; 0.8; 0.2", "r2": "0.3; 0.5; 0.9"}


def example_table():
    given = {name + "0" * (len(name) == 1): text for name, text in GIVEN.items()}
    return MoveTable.of(start("(x-1)^2 + 3*sin(2x)", w=0.7, c1=1.5, c2=1.5, **given).preview())


def click_cell(user, field, row=0):
    user.window.activateWindow()
    user.wait()
    cells = user.page.table.cells
    index = cells.cells.index(row, [each.field for each in cells.cells.table.columns].index(field))
    cells.setFocus()
    QTest.mouseClick(cells.viewport(), LEFT, NO_KEYS, cells.visualRect(index).center())
    user.wait()


def type_on(user, text):
    for letter in text:
        QTest.keyClick(QApplication.focusWidget(), {"\n": Qt.Key.Key_Return, "\t": Qt.Key.Key_Tab}.get(letter, letter))
        user.wait()


def shown(user, title):
    table = user.page.table.table
    (column,) = (each for each in table.columns if each.title == title)
    return [column.text(*table.place_of(row)) for row in range(table.row_count)]


def test_the_design_s_example_is_pasted_in_and_comes_back_with_init(user, tmp_path):
    user.menu("New worked example")
    assert shown(user, "x") == ["−3", "2", "1", "−1", "4", "3"] and "Topology global" in user.page.table.notes.text()
    user.use_formula("(x-1)^2 + 3*sin(2x)")
    for field, text in GIVEN.items():
        click_cell(user, field)
        QApplication.clipboard().setText(text)
        user.key("Ctrl+V")
    assert (
        shown(user, "new x") == ["−0.35", "−1.175", "−1.35"] and "1.5 · 0.4 · (−2 + 3)" in user.page.table.sums.text()
    )
    for _ in range(2):
        user.click(user.transport.step)
        assert number(user.snapshot.best_cost) == "-0.110153"
        user.will_answer(tmp_path / f"trace{_}.csv")
        user.menu("Export trace (CSV)…")
        assert "1,3,x,-1.3" in (tmp_path / f"trace{_}.csv").read_text()
        user.click(user.transport.init)
    user.set(population=4, update="one-by-one")
    assert shown(user, "v") == ["1", "−1", "0.5", "0"] and shown(user, "g")[:2] == ["0", "−0.35"]
    click_cell(user, "x", 1)
    type_on(user, "9\n")
    assert "particle 2 is 9, which is outside the bounds" in user.message and shown(user, "x")[1] == "0.5"
    user.will_answer(tmp_path / "sheet.pdf")
    user.page.table.hand_out.menu().actions()[1].menu().actions()[2].trigger()
    user.wait()
    assert (tmp_path / "sheet.pdf").read_bytes().startswith(b"%PDF")
    user.click(user.page.table.forget)
    assert len(user.snapshot.swarm.positions) == 20


def test_typing_into_any_run_is_rewound_saved_and_replayed(user, tmp_path):
    user.set(seed=1, population=3)
    user.advance(2)
    user.key("Ctrl+T")
    click_cell(user, "x", 2)
    assert user.tab.display.selected == 1
    type_on(user, "1.5\n.25\t-2\t")
    click_cell(user, "r1", 2)
    type_on(user, "0,5\n")
    swarm = user.snapshot.swarm
    assert (swarm.positions[1].tolist(), swarm.velocities[1, 1], shown(user, "r₁")[2]) == ([1.5, 0.25], -2, "0.5")
    assert user.state.touch_epochs == [2] and [1.5, 0.25] in user.dots("particle").tolist()
    foreseen = user.state.previews[0].swarm.positions
    user.model.send(StepForward())
    user.wait()
    end = state_of(user.snapshot)
    assert np.array_equal(user.snapshot.swarm.positions, foreseen)
    user.model.send(Seek(0), Seek(3))
    user.wait()
    user.will_answer(tmp_path / "typed.toml")
    user.key("Ctrl+S")
    user.choose_sample("sphere")
    assert user.snapshot.settings.r1 is None
    user.drop(tmp_path / "typed.toml")
    assert state_of(user.snapshot) == end
    user.come_to_rest()
    user.stroke(user.canvas, user.snapshot.swarm.positions[2])
    assert user.page.table.cells.lit_row == 4


def test_the_handouts():
    solution, exercise = (Handout.of(example_table(), is_exercise) for is_exercise in (False, True))
    assert "1\t-3\t1\t-2\t11.27\t0\t0.4\t0.3\t0.7\t0.6\t1.35\t2.65\t-0.35\t-0.11015\tnew p and g" in solution.text()
    assert "Particle 2: new v = 0.7 · (−1) + 1.5 · 0.8 · (0 − 0.5) + 1.5 · 0.5 · (0 − 0.5) = −1.675" in solution.sums
    assert exercise.rows[2] == ["3", "4", "0.5", "3", "", "", "0.2", "0.9", *[""] * 7] and not exercise.sums
    assert "w = 0.7, c₁ = 1.5" in exercise.text() and "2.65" not in exercise.html()
    latex = solution.latex()
    assert latex.isascii() and "$$" not in latex and latex.count("{") == latex.count("}") and r"(x $-$ 1)$^2$" in latex


@pytest.mark.parametrize(
    ("source", "options", "settings", "needed"),
    [
        ("min x + y s.t. x*y >= 1", {}, {}, ["Subject to: x·y ≥ 1.", "A feasible point always beats"]),
        ("min x s.t. x^2 <= 1", {}, {"handling": "penalty", "penalty": 7}, ["added to the cost. The weight is 7."]),
        ("P = 3\nmax P*a - b\n0 <= a, b <= 2\na integer", {}, {}, ["Maximise f = 3·a − b.", "2, in whole numbers"]),
        ("sphere", {"shift": 0.3}, {}, ["shift 0.3"]),
        ("two-goals", {}, {}, ["Minimise f"]),
    ],
)
def test_an_exercise_states_the_whole_problem(source, options, settings, needed):
    table = MoveTable.of(start(source, options, population=2, **settings).preview())
    heading = " ".join(Handout.of(table, is_exercise=True).heading)
    assert [each for each in needed if each not in heading] == []


def test_the_table_says_what_the_wall_and_the_speed_limit_did():
    table = MoveTable.of(start("x^2", x0="4; 0", v0="20; 0", w=1, r2=0, speed_limit=0.3, wall="reflecting").preview())
    assert ["".join(piece.text for piece in line).partition(" = ")[2] for line in table.sums(0, 0)][
        1
    ] == "4 + 3 = 7. The wall acts, so new x = 5"
    assert table.sums(0, 0)[0][-1].text == " = 20, which the speed limit makes 3"
    assert [each.text(0, 0) for each in table.columns if each.title == "wall"] == ["moves x, v = −3"]


@pytest.mark.parametrize(
    ("text", "variables", "expected"),
    [
        ("(1, 2), (3, 4)", 2, [("x", 0, 0, 1), ("x", 0, 1, 2), ("x", 1, 0, 3), ("x", 1, 1, 4)]),
        ("1\t2\n3\t4,5\n", 2, [("x", 0, 0, 1), ("x", 0, 1, 2), ("x", 1, 0, 3), ("x", 1, 1, 4.5)]),
        ("1\t2\n3\t4", 1, [("x", 0, 0, 1), ("v", 0, 0, 2), ("x", 1, 0, 3), ("v", 1, 0, 4)]),
        ("1, 2", 1, [("x", 0, 0, 1), ("x", 1, 0, 2)]),
    ],
)
def test_where_pasted_numbers_go(text, variables, expected):
    assert entries_from(text, ["x", "v"], 0, variables) == expected


def test_text_that_is_no_number_is_refused():
    with pytest.raises(InputError, match="x of particle 2 must be a number, not 'two'"):
        entries_from("1; two", ["x"], 0, 1)


def test_a_worked_example_keeps_what_fits_another_problem():
    fitted = refitted(open_problem("fun", "x + y + z", bounds=[(0, 10)]), {"x0": ((-3.0, 2.0), (1.0, 7.0)), "w": 1})
    x = np.array(fitted["x0"])
    assert x[:, 1].tolist() == [2, 7] and x[1, 0] == 1 and (x == x.round()).all() and x.min() >= 0 and fitted["w"] == 1
