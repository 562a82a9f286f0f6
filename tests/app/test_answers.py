"""The swarm as pictures of its answers: the strip, the tour inspector, clusters, lines and a plug-in's picture."""

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QNativeGestureEvent, QPointingDevice
from PySide6.QtWidgets import QAbstractButton, QApplication

from app.canvas.boxes import Inset, Plate, TextBox
from app.canvas.marks import Arrows, Dots, Lines
from app.look.colours import CLUSTERS, NIGHT
from app.model.commands.playing import StepBack, StepForward
from app.model.commands.steering import Show
from app.views.function_lines import has_deeper_valley
from app.views.swarm_strip import FOLLOWED
from app.views.tour_rows import places_shown
from psocore.support.wording import short
from tests.app.user import breathe, send_mouse

ARM = """
import psocore

def draw(x, pen):
    pen.circles([(0, 0)], 1)
    pen.line([(0, 0), x[:2], x[2:]])

@psocore.function(bounds=[(-3, 3)] * 4, picture=draw, answer="arm")
def arm(x):
    return float((x**2).sum())
"""


def strip_of(user):
    return user.page.picture.panes[0][-1]


def tiles(user):
    strip = strip_of(user)
    return strip.view.grid(strip.area).tiles


def texts(canvas):
    return [mark.text for mark in canvas.marks() if isinstance(mark, TextBox)]


def tile_costs(user):
    return texts(strip_of(user))[-len(tiles(user)) :]


def drawn_length(problem, marks):
    """Measured along the lines that are on the screen."""
    cities = {tuple(spot): city for city, spot in enumerate(problem.instance.layout.tolist())}
    roads = [mark for mark in marks if isinstance(mark, Lines) and not mark.style.dashed]
    starts, ends = (np.array([cities[tuple(spot)] for mark in roads for spot in mark[end].tolist()]) for end in (1, 2))
    assert len(starts) == problem.dimensions
    return problem.between(starts, ends).sum()


def open_arm(user, tmp_path, text=ARM):
    (tmp_path / "arm.py").write_text(text)
    user.window.open_named(str(tmp_path / "arm.py"))


def test_tiles_show_their_particles_and_answer_the_mouse_and_the_keys(user):
    user.key("Ctrl+2")
    user.set(population=30, seed=1)
    user.run_to(4)
    strip, problem, swarm = strip_of(user), user.snapshot.problem, user.snapshot.swarm
    assert "30 particles, each a whole tour" in texts(strip)[0] and "1–20 of 30" in texts(strip)
    insets = [mark for mark in strip.marks() if isinstance(mark, Inset)]
    assert (
        tile_costs(user)
        == [short(drawn_length(problem, each.marks)) for each in insets]
        == list(map(short, swarm.costs[:20]))
    )
    assert len(insets[3].marks[-1].starts) == 14 - problem.distances(swarm.positions[3], user.snapshot.best)
    places = tiles(user)
    send_mouse(strip, QEvent.Type.MouseMove, places[3].center())
    assert drawn_length(problem, user.canvas.marks()) == swarm.costs[3] and user.tab.display.selected is None
    QApplication.sendEvent(strip, QEvent(QEvent.Type.Leave))
    assert drawn_length(problem, user.canvas.marks()) == user.snapshot.best_cost
    user.stroke(strip, places[3].center().toTuple())
    (followed,) = (mark.rect for mark in strip.marks() if isinstance(mark, Plate) and mark.style == FOLLOWED)
    assert user.tab.display.selected == 3 and places[user.snapshot.swarm.move.leaders[3]].contains(followed.center())
    assert tiles(user) == places
    strip.setFocus()
    for key in ("Down", "Down", "Right"):
        user.key(key)
    assert user.tab.display.selected == 24 and "21–30 of 30" in texts(strip)
    height = user.canvas.height()
    user.stroke(strip, (60, 8))
    assert not tiles(user) and user.canvas.height() > height + 100 and not user.tab.strip_action.isChecked()


def test_the_strip_is_in_side_by_side_presentations_and_exports(user, tmp_path):
    user.key("Ctrl+2")
    user.key("Ctrl+B")
    user.set(method="ants")
    user.click(user.transport.init)
    user.stroke(user.page.picture.panes[0][-1], tiles(user)[1].center().toTuple())
    assert user.model.controls.side == 0 and user.tab.display.selected == 1
    user.key("Ctrl+I")
    user.will_answer("Export…", tmp_path / "both.svg")
    user.menu("Export picture (PNG, SVG)…")
    drawing = (tmp_path / "both.svg").read_text()
    assert (
        "particles, each a whole tour" in drawing
        and "ants, each a whole tour" in drawing
        and short(user.snapshot.swarm.costs[2]) in drawing
    )
    user.window.appearance.presenting.toggle()
    user.wait()
    assert all(panes[-1].isVisible() and panes[-1].height() > 60 for panes in user.page.picture.panes)


def test_the_tour_inspector_leads_swap_by_swap_to_the_next_tour(user):
    user.key("Ctrl+2")
    user.set(seed=1)
    user.advance(3)
    user.key("Ctrl+I")
    steps, rows, problem = user.page.inspector.steps, user.page.picture.panes[0][1], user.snapshot.problem

    def row_x():
        words = texts(rows)
        return words[17:31]  # after the name, the 14 cities and the length of p, and the name of x

    tour, count = row_x(), steps.list.topLevelItemCount()
    assert count > 2 and not steps.list.topLevelItem(0).text(2)
    for index in range(count):
        user.click(steps.next)
        assert row_x() == tour
        a, b = map(tour.index, steps.list.topLevelItem(index).text(0).split(" ↔ "))
        tour[a], tour[b] = tour[b], tour[a]
        length = short(problem.length(np.array(tour, int) - 1))
        assert length == short(drawn_length(problem, user.canvas.marks())) == steps.list.topLevelItem(index).text(2)
        assert steps.figure.text().endswith(length) and user.marks(label="road that goes")
    user.click(steps.next)
    assert user.snapshot.epoch == 4 and (user.snapshot.swarm.positions[0] + 1).tolist() == list(map(int, tour))
    assert "explo" not in user.field("w").widget.toolTip() and "swaps" in user.field("w").widget.toolTip()


def test_of_a_long_tour_the_rows_show_the_cities_around_those_that_change():
    assert places_shown(5, [1], 7) == [0, 1, 2, 3, 4]
    assert places_shown(100, [10, 98], 9) == [-1, 9, 10, 11, -1, 97, 98, 99]


def costs_of_what_is_drawn(user):
    """For the first particles, worked out from the marks on the screen alone."""
    problem, kind = user.snapshot.problem, type(user.view).__name__
    insets = [mark for mark in strip_of(user).marks() if isinstance(mark, Inset)]
    if kind == "TourView":
        return [drawn_length(problem, each.marks) for each in insets]
    if kind == "ClusterView":
        positions = np.array([each.marks[-1].points.ravel() for each in insets])
        is_whole = [len(set(problem.labels(each))) == problem.clusters for each in positions]
        return np.where(is_whole, problem.costs(positions), np.nan)
    if kind == "PenView":
        return [(getattr(each.marks[-1], "ends", np.array(np.nan)) ** 2).sum() for each in insets]
    if kind == "FunctionLines":
        (lines,) = user.marks(Lines, label="particle")
        return problem.costs(np.column_stack([lines.starts[:, :, 1], lines.ends[:, -1, 1]]))
    if kind == "MapView":
        return problem.costs(user.dots("particle"))
    table, bits = user.view.table(user.canvas.area), np.zeros_like(user.snapshot.swarm.positions)
    for spot in user.dots("packed: the bit is 1"):
        bits[table.cell_at(*spot)[::-1]] = 1
    return np.where(bits @ problem.items.weights <= problem.items.capacity, bits @ problem.items.values, np.nan)


def test_in_every_phase_on_every_kind_the_numbers_are_those_of_the_picture(user, tmp_path):
    cases = [
        ("rastrigin", {"wall": "clamp"}, 5),
        ("rastrigin", {"dim": 6}, 5),
        (None, {"wall": "clamp"}, 5),
        ("five", {}, 5),
        ("cities14", {}, 4),
        ("cities14", {"method": "ants"}, 2),
        ("cities50", {"method": "memetic", "untangle_epochs": 0, "population": 4}, 3),
        ("items20", {}, 4),
    ]
    for source, settings, phase_count in cases:
        user.window.opener.open(source) if source else open_arm(user, tmp_path)
        user.wait(lambda source=source: user.state and user.snapshot.problem.name == (source or "arm"))
        user.set(**settings)
        user.click(user.transport.init)
        user.advance(2)
        user.model.send(Show({"selected": 0}), StepForward(slowly=True), StepBack())  # going back holds the first phase
        user.wait()
        phases = set()
        while phase := user.model.instant.phase:
            phases.add(phase.name)
            inspector, flaw = user.page.inspector, "empty" if source == "five" else "too heavy"
            costs = [short(each) if each == each else flaw for each in costs_of_what_is_drawn(user)]
            has_moved = phase.name in ("move", "wall") and phase.operation is None
            if source not in ("rastrigin", "items20"):
                assert tile_costs(user) == (["?"] * len(costs) if has_moved else costs)
            if source == "items20":
                assert texts(user.canvas)[-39::2] == (["?"] * 20 if has_moved else costs)
            if inspector.steps.isVisible():
                assert inspector.steps.figure.text().endswith(
                    short(drawn_length(user.snapshot.problem, user.canvas.marks()))
                )
            else:
                assert (
                    f">{'not evaluated yet' if has_moved else costs[0].replace('empty', 'a cluster is empty')}<"
                    in inspector.text.text()
                )
            assert user.page.headline.headline.best == short(user.snapshot.previous_best[1])
            assert user.snapshot.problem.kind != "tsp" or "wall" not in user.status.lower()
            user.model.send(StepForward())
            user.wait()
        assert len(phases) == phase_count, source


def test_a_cluster_particle_is_coloured_like_the_best_and_one_centre_has_arrows(user):
    user.key("Ctrl+3")
    user.set(seed=1)
    user.advance(250)
    user.wait()
    best = user.dots("centre")
    assert "Error is" in user.page.remark.text() and "The cost adds" in user.page.remark.text()
    user.model.send(Show({"selected": int(user.snapshot.swarm.costs.argmin())}))
    user.wait()
    centres = user.dots("centre")
    assert np.linalg.norm(centres[:, None] - best, axis=2).argmin(axis=1).tolist() == [0, 1, 2, 3, 4]
    for centre in centres[[3, 1]]:
        user.stroke(user.canvas, centre)
        (inertia,) = user.marks(Arrows, colour="inertia")
        assert inertia.starts.tolist() == [centre.tolist()]
    hues = np.array([NIGHT(each).getRgb()[:3] for each in (*CLUSTERS, "inertia", "cognitive", "social")])
    assert np.linalg.norm(hues[:-3, None] - hues[-3:], axis=2).min() > 75


def test_many_variables_open_as_lines_that_can_be_picked_dragged_and_turned_into_a_map(user):
    user.set(dim=6, seed=1, population=4)
    x = user.snapshot.swarm.positions
    assert user.marks(Lines, label="particle")[0].starts[:, :, 1].tolist() == x[:, :-1].tolist()
    assert not user.page.toolbar.buttons["Dig"].isVisible()
    user.stroke(user.canvas, (4, x[2, 4]), (4, 0), (4, 1.5))
    assert user.snapshot.swarm.positions[2] == pytest.approx([*x[2, :4], 1.5, x[2, 5]], abs=0.02)
    user.stroke(user.canvas, (1, x[2, 1]))
    assert (user.tab.display.selected, user.page.inspector.part.value()) == (2, 2)
    user.key("Ctrl+I")
    for axis in (3, 0):
        user.stroke(user.canvas, (axis, -5.25))
    assert user.view.axis_names == ("x4", "x1") and user.page.toolbar.buttons["Dig"].isVisible()
    user.click(user.page.toolbar.view_buttons["lines"])
    user.set(constraint="x1 >= 2")
    user.wait(lambda: user.view.strips)
    assert user.view.strips[0].forbidden.any() and "infeasible" in user.legend
    user.set(dim=1000)
    assert "Showing 1 to 40 of 1,000" in user.page.remark.text()


def test_a_valley_is_wrong_only_if_a_deeper_one_lies_beyond_a_ridge():
    costs = np.array([3, 2.1, 2, 2.1, 3, 0.1, 0, 0.1, 3])
    assert [has_deeper_valley(costs, cell) for cell in (0, 2, 5, 8)] == [True, True, False, False]


@pytest.mark.parametrize(
    ("mistake", "words"),
    [("pen.line(x[:3])", "pen.line takes"), ("1 / 0", "ZeroDivisionError"), ("while True: pass", "line 5")],
)
def test_the_run_goes_on_without_a_faulty_picture(user, tmp_path, mistake, words):
    open_arm(user, tmp_path, ARM.replace("pen.circles([(0, 0)], 1)", mistake))
    for _ in range(4000):  # `wait` would wait for the endless loop too
        if "goes on" in user.message or (
            user.workspace.activity.cancel.isVisible() and user.snapshot.problem.name == "arm"
        ):
            break
        breathe(5)
    if "goes on" not in user.message:
        user.model.send(StepForward())
        assert any(breathe(5) or user.snapshot.epoch for _ in range(4000))
        user.workspace.activity.cancel.click()
    user.wait()
    assert words in user.message and "arm.py" in user.message and "goes on without the picture" in user.message
    user.run_to(5)
    assert user.snapshot.epoch == 5 and user.marks(Lines, label="particle")


def test_an_example_brings_its_data_and_nothing_is_drawn_outside_the_bounds(user, tmp_path):
    user.will_answer(tmp_path / "mine.py")
    user.menu("Curve fit…")
    user.wait(lambda: user.snapshot.problem.name == "curve_fit")
    user.set(seed=1)
    user.run_to(3)
    assert len(user.dots("data")) == 41 and (tmp_path / "curve_fit.csv").exists()
    insets = [mark for mark in strip_of(user).marks() if isinstance(mark, Inset)]
    assert [isinstance(each.marks[-1], Dots) for each in insets] == user.snapshot.outside.tolist() != [False] * 20


def test_no_button_beside_the_picture_moves_while_the_swarm_runs_and_converges(user):
    user.choose_sample("sphere")
    user.set(seed=1, max_epochs=70)
    user.click(user.page.repeated_runs.fold)
    buttons, places = [each for each in user.page.findChildren(QAbstractButton) if each.isVisible()], set()
    for _ in range(14):
        user.advance(5)
        user.wait()
        places.add(tuple(each.mapTo(user.page, each.rect().center()).toTuple() for each in buttons))
    assert len(places) == 1 and user.page.offer.isVisible()


def test_a_pinch_zooms_and_a_link_starts_side_by_side(user):
    spot, before = QPointF(200, 200), user.canvas.projection
    zoom, pad = Qt.NativeGestureType.ZoomNativeGesture, QPointingDevice.primaryPointingDevice()
    QApplication.sendEvent(user.canvas, QNativeGestureEvent(zoom, pad, 2, spot, spot, spot, 0.25, QPointF()))
    after, pixel = user.canvas.projection, np.array([200, 200])
    assert before.pixel[0] / after.pixel[0] == pytest.approx(1.25) and after.to_points(pixel) == pytest.approx(
        before.to_points(pixel)
    )
    user.click(user.panel.compare)
    assert len(user.page.picture.canvases) == 2
