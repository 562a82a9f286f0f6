"""The pictures of constraints, two objectives, bits, moving landscapes, the network and ants."""

import numpy as np
import pytest
from PySide6.QtCore import QRectF

from app.canvas.boxes import TextBox
from app.canvas.labels import Tag, Words
from app.canvas.marks import Areas, Dots, Picture
from app.model.commands.starting import Open
from app.views.front_views import front_dots
from app.views.infeasible_mask import InfeasibleMask
from psocore.files.sources import open_problem
from psocore.lessons.lesson import BUILT_IN


def advance(user, epochs):
    user.advance(epochs)
    user.wait()
    user.come_to_rest()


def open_function(user, source, **options):
    user.model.send(Open(lambda: open_problem("fun", source, **options)))
    user.wait()
    user.canvas.repaint()
    user.wait()


def texts(canvas):
    marks = canvas.marks()
    return [mark.text for mark in marks if isinstance(mark, Tag | TextBox)] + [
        text for mark in marks if isinstance(mark, Words) for text in mark.texts
    ]


def test_the_word_forbidden_does_not_stand_beside_the_optimum():
    problem = open_problem("fun", "g24")
    mask = InfeasibleMask.of(problem, problem.low, (0, 1), [np.linspace(0, 3, 150), np.linspace(0, 4, 200)])
    assert problem.misses(mask.middle[None]).shortfalls[0] > 0
    assert abs(mask.middle - problem.optimum.positions[0]).max() > 1


@pytest.mark.sharp_heatmap
def test_a_typed_constraint_is_masked_named_and_marks_the_particles(user):
    user.choose_sample("sphere")
    user.set(constraint="x + y >= 1; y == 2x")
    user.wait(lambda: user.view.landscape and user.view.landscape.mask)
    mask, (x, y) = user.view.landscape.mask, np.meshgrid(*user.view.landscape.patch.ticks, indexing="ij")
    assert (mask.forbidden == (x + y < 1)).all() and abs(y - 2 * x)[mask.curves].max() < 0.1
    assert {"x + y ≥ 1", "y = 2·x"} <= set(user.tags()) and {"forbidden", "equality"} <= set(user.legend)
    x, y = user.snapshot.swarm.positions.T
    assert len(user.dots("infeasible")) == ((x + y < 1) | (abs(y - 2 * x) > user.snapshot.tolerance)).sum()
    assert "may miss the equality" in user.status and user.shows_field("handling")
    user.set(constraint="x + y >= 90")
    assert user.status.startswith("No feasible point yet") and user.page.headline.headline.best == "none yet"
    user.set(constraint="x >")
    assert "constraint" in user.message and user.snapshot.problem.options.constraint == ("x + y >= 90",)


def test_painting_is_offered_under_more_settings_only(user):
    assert user.page.toolbar.buttons["Forbid"].isHidden()
    user.panel.more.setChecked(True)
    user.click(user.panel.invitation)
    user.stroke(user.canvas, (-3, 0), (3, 0))
    along = np.column_stack([np.linspace(-3, 2.5, 50), np.zeros(50)])
    assert (user.snapshot.problem.misses(along).violations() > 0).all() and user.snapshot.problem.optimum is None
    advance(user, 30)
    assert user.snapshot.violation == 0 and user.snapshot.best_cost > 0.9


def test_a_trade_off_chosen_in_one_picture_is_ringed_in_both(user):
    open_function(user, "two-goals")
    advance(user, 10)
    places, costs = user.page.picture.panes[0]
    front = user.snapshot.swarm.front
    assert places.geometry().right() < costs.geometry().left()
    for clicked, point, index in ((costs, front.costs[2], 2), (places, front.positions[-1], -1)):
        user.stroke(clicked, point)
        for canvas, spots in ((places, front.positions), (costs, front.costs)):
            (ring,) = [mark for mark in canvas.marks() if isinstance(mark, Dots) and mark.style.size == 24]
            assert ring.points.tolist() == spots[index].tolist()
    user.transport.settle()
    assert user.transport.timeline.chart.title.startswith("hypervolume") and user.page.toolbar.buttons["Dig"].isHidden()
    (area,) = [mark.outlines[0] for mark in costs.marks() if isinstance(mark, Areas)]
    shoelace = abs(area[:, 0] @ np.roll(area[:, 1], 1) - area[:, 1] @ np.roll(area[:, 0], 1)) / 2
    assert shoelace == pytest.approx(user.snapshot.best_cost)


def test_the_lesson_on_two_objectives_hides_the_answer_until_it_has_asked(user):
    def gives_it_away():
        places, costs = user.page.picture.panes[0]
        is_shaded = any(isinstance(mark, Picture) for mark in places.marks())
        return is_shaded, any(mark.style.label == "true front" for mark in costs.marks())

    user.window.opener.open(BUILT_IN / "13-two-objectives.toml")
    user.wait(lambda: user.lesson)
    assert gives_it_away() == (False, False)
    user.tab.overlay_actions["unseen"].trigger()
    user.wait()
    assert gives_it_away() == (True, True)


def test_the_ends_of_a_short_front_have_the_colours_of_their_labels():
    for count in range(2, 12):
        parts = [len(dots.points) for dots in front_dots(np.zeros((count, 2)))]
        assert sum(parts) == count and parts[0] and parts[-1]


def test_the_knapsack_tab(user, tmp_path):
    user.key("Ctrl+6")
    user.wait(lambda: user.state)
    advance(user, 5)
    bits, sack = user.page.picture.panes[0]
    table, items = bits.view.table(bits.area), user.snapshot.problem.items
    packed = [list(table.cell_at(*spot))[::-1] for spot in user.dots("packed: the bit is 1")]
    assert np.argwhere(user.snapshot.swarm.positions).tolist() == packed
    for name, numbers in (("weight", items.weights), ("value", items.values)):
        assert " ".join([name, *(f"{each:.0f}" for each in numbers)]) in " ".join(texts(bits))
    assert f"value {user.snapshot.best_cost:.0f}" in "".join(texts(sack))
    user.stroke(bits, table.row(2).center().toTuple())
    assert "Particle 3:" in "".join(texts(sack)) and "Bits flipped" in user.page.inspector.text.text()
    (tmp_path / "mine").write_text("2 7\n3 4\n5 6\n")
    user.load(tmp_path / "mine")
    assert user.page.headline.headline.optimum == "optimum 5"


def test_the_cures_are_switches_and_the_chart_shows_the_error(user):
    open_function(user, "goldstein", drift=0.01)
    advance(user, 40)
    chart = user.transport.timeline.chart
    assert chart.title == "tracking error" and chart.curves.curves[0].y[-1] == user.snapshot.best_cost - 3
    assert user.status == "Left behind: its memories are stale" and "stale memory" in "".join(user.tags())
    user.set(recheck=True, quantum=True)
    advance(user, 40)
    assert user.status == "Keeping up with the optimum" and len(user.dots("quantum particle")) == 10


def test_the_network_s_answers_are_shown(user):
    open_function(user, "xor")
    user.set(seed=1)
    advance(user, 120)
    wanted, got = np.array([tag.replace(",", "").split()[1::2] for tag in user.tags()], float).T
    assert wanted.tolist() == [0, 1, 1, 0] and got == pytest.approx(wanted, abs=0.1)
    assert ((got - wanted) ** 2).mean() == pytest.approx(user.snapshot.best_cost, abs=1e-3)


def test_the_strongest_pheromone_is_drawn_widest(user):
    user.key("Ctrl+2")
    user.wait(lambda: user.state)
    user.set(method="ants")
    advance(user, 10)
    (widest,), levels = user.marks(label="pheromone (wider is more)"), user.snapshot.swarm.state.levels
    assert len(widest.starts) == (np.triu(levels, 1) > 0.75 * levels.max()).sum() > 0


def test_the_table_of_bits_has_cells_however_small_it_is(user):
    user.window.opener.open("items20")
    user.wait(lambda: user.state and user.snapshot.problem.name == "items20")
    for side in range(20, 200):
        assert min(user.view.table(QRectF(0, 0, side, side)).pitch) > 0
