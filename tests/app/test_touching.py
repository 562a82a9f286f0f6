"""Each tool, worked with the mouse."""

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPointF

from app.run_tab.timeline import TOUCH
from psocore.support.datafiles import TSP_DATA
from tests.app.user import LEFT, send_mouse
from tests.helpers import strict_json


def hold(user, point, ticks):
    """Keep the button down for so many ticks of the canvas' timer, however long the machine takes."""
    canvas = user.canvas
    spot = QPointF(*canvas.projection.to_pixels(np.array(point, float)))
    send_mouse(canvas, QEvent.Type.MouseButtonPress, spot, LEFT, LEFT)
    canvas._lingering.stop()
    for _ in range(ticks):
        user.wait()
        canvas.gesture.linger()
    send_mouse(canvas, QEvent.Type.MouseButtonRelease, spot, LEFT)
    user.wait()


def test_a_dragged_particle_is_evaluated_where_it_lands_and_rewinding_takes_that_back(user):
    user.choose_sample("sphere")
    user.set(seed=1)
    user.run_to(2)
    before = user.snapshot.swarm.positions
    user.stroke(user.canvas, before[~user.snapshot.outside][0], (1, 1), (3, -4))
    (moved,) = np.flatnonzero((user.snapshot.swarm.positions != before).any(axis=1))
    assert user.snapshot.swarm.costs[moved] == pytest.approx(25, abs=0.1)
    user.transport.settle()
    assert user.transport.timeline.chart.events[TOUCH] == [2]
    user.click(user.transport.back)
    assert user.snapshot.epoch == 1 and user.state.furthest == 2


def test_the_brush_scatters_a_part_and_a_click_all(user):
    user.take_tool("Scatter")
    before = user.snapshot.swarm.positions
    user.stroke(user.canvas, before[0] + 0.3, before[0])
    moved = (user.snapshot.swarm.positions != before).any(axis=1)
    assert moved[0] and moved.sum() < 8
    user.stroke(user.canvas, (0, 0))
    assert (user.snapshot.swarm.positions != before).all()


def test_a_second_of_digging_makes_the_new_optimum_and_a_hill_lifts_remembered_costs(user, tmp_path, pso):
    user.choose_sample("sphere")
    user.set(seed=1)
    user.run_to(40)
    user.take_tool("Dig")
    hold(user, (3, 3), 40)
    assert user.snapshot.problem.optimum.cost < 0 and user.dots("optimum")[0] == pytest.approx([3, 3], abs=0.5)
    assert user.snapshot.best_cost < 1e-3
    user.take_tool("Raise")
    hold(user, (0, 0), 10)
    assert user.snapshot.swarm.own_best_costs.min() > 5
    user.run_to(60)
    user.will_answer(tmp_path / "dug.toml")
    user.key("Ctrl+S")
    assert strict_json(pso("run", tmp_path / "dug.toml", "--json")[1])["best_cost"] == user.snapshot.best_cost
    user.click(user.page.restore)
    assert user.snapshot.problem.optimum.cost == 0


def test_digging_among_the_largest_numbers_does_not_overflow(user):
    user.use_formula("1.7e308 * sin(x) * sin(y)")
    user.wait(lambda: "1.7e308" in user.snapshot.problem.name and user.view.landscape)
    user.take_tool("Dig")
    user.stroke(user.canvas, (1.5, 1.5))
    (touch,) = user.state.plans[0].touches[0]
    assert -1e90 <= touch.height < 0


def test_cities_are_moved_added_and_removed_and_go_to_the_editor(user):
    source = (TSP_DATA / "cities14.tsp").read_bytes()
    user.key("Ctrl+2")
    user.run_to(3)
    cities = user.dots("city")
    middle = cities.mean(axis=0)
    user.stroke(user.canvas, cities[3], middle)
    assert user.dots("city")[3] == pytest.approx(middle, abs=1)
    user.take_tool("Add")
    user.stroke(user.canvas, cities[3])
    user.take_tool("Remove")
    user.stroke(user.canvas, cities[0])
    shown, snapshot = user.dots("city"), user.snapshot
    assert shown == pytest.approx(np.vstack([cities[1:3], middle, cities[4:], cities[3]]), abs=1)
    assert (
        snapshot.best_cost
        == np.floor(np.hypot(*(shown[snapshot.best] - shown[np.roll(snapshot.best, 1)]).T) + 0.5).sum()
    )
    user.click(user.page.edit)
    drawing = user.workspace.editor.drawing
    assert drawing.points.tolist() == shown.tolist() and drawing.unsaved and drawing.path is None
    assert (TSP_DATA / "cities14.tsp").read_bytes() == source


def test_points_are_sprayed_and_erased(user):
    user.key("Ctrl+3")
    points = user.snapshot.problem.points
    user.take_tool("Spray")
    hold(user, points.max(axis=0), 9)
    assert len(user.dots("point, coloured by its centre")) == len(points) + 10
    user.take_tool("Erase")
    user.stroke(user.canvas, points[0])
    assert points[0].tolist() not in user.snapshot.problem.points.tolist()
