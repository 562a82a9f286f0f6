import itertools
import re

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPointF, QRectF
from PySide6.QtGui import QAction

from app import preferences
from app.canvas.labels import Discs, Names
from app.canvas.marks import Arrows
from app.canvas.projection import cut_to
from app.charts.curves import Curve, CurveGroup
from app.charts.scale import Scale
from app.views.shading import Shading
from psocore import open_problem
from psocore.core.method import PHASES
from psocore.lessons.lesson import BUILT_IN
from psocore.problems.functions.function import FUNCTIONS
from psocore.support.wording import number, short
from tests.app.user import send_mouse
from tests.helpers import start, state_of


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if FUNCTIONS[name].dimensions in (None, 2)])
def test_the_colours_show_structure_on_every_function(name):
    problem = open_problem("fun", name)
    values = problem.slice(problem.low, (0, 1), *np.linspace(problem.low, problem.high, 200).T)
    shades = Shading.of(values).shade(values)
    assert np.bincount(shades.ravel() // 32).max() < 0.6 * values.size and np.ptp(shades) >= 250
    assert shades.ravel()[np.nanargmin(values)] == 0


def test_the_colour_scale_reaches_the_true_minimum(user):
    user.choose_sample("ackley")
    user.wait(lambda: user.view.landscape)
    assert user.page.legend.key.scale.texts[0] == "cost 0"


def test_hovering_gives_the_cost(user):
    user.choose_sample("sphere")
    send_mouse(user.canvas, QEvent.Type.MouseMove, QPointF(*user.canvas.projection.to_pixels(np.array([3.0, -4.0]))))
    assert re.fullmatch(r"cost 25(.0)? at \(3(.00)?, −4(.00)?\)", user.canvas.hover_text())


def test_a_line_from_far_away_keeps_its_direction():
    """Clamping its ends would draw an exploding swarm as an X."""
    starts, ends = np.array([[-950.0, -50], [-1e6, 500]]), np.array([[1050.0, 150], [1e6, 900]])
    starts, ends, seen = cut_to(QRectF(0, 0, 100, 100), starts, ends)
    assert seen.tolist() == [True, False] and [*starts[0], *ends[0]] == pytest.approx([0, 45, 100, 55])


def test_follow_keeps_a_converged_swarm_apart(user):
    user.choose_sample("sphere")
    user.set(seed=1)
    user.run_to(60)
    assert user.tags() == ["20 of 20 here: the optimum"]
    user.key("F")
    user.wait(lambda: not user.page.picture.camera.gliding)
    assert np.ptp(user.canvas.projection.to_pixels(user.dots("particle")), axis=0).max() > 100
    user.menu("See it all")
    assert not user.page.toolbar.switches["follow"].isChecked()


def test_a_swarm_in_the_wrong_valley_is_said_to_be_there(user):
    user.set(seed=1, population=3, topology="global", w=0.1, c1=1, c2=1, wall="clamp")
    assert user.status.startswith("Exploring")
    user.advance(200)
    user.wait()
    assert user.status == f"Converged elsewhere: {short(user.snapshot.best_cost)} above the optimum"


def test_the_scale_keeps_order_through_zero_and_labels_its_ticks_truly():
    values = np.array([-1e4, -3, 0, 1e-3, 5, 1e6, np.inf])
    scale = Scale.fitting(values)
    heights = scale.heights(values)
    assert (np.diff(heights[:-1]) > 0).all() and heights[2] == 0 and np.isnan(heights[-1])
    ticks = scale.ticks(heights[0], heights[-2], most=6)
    assert len(ticks) >= 4
    assert scale.heights(np.array([float(text) for _, text in ticks])) == pytest.approx([height for height, _ in ticks])
    assert Scale.fitting(np.array([-959.0, -500])).floor is None


def test_a_level_curve_leaves_out_the_epochs_before_anything_was_found():
    curves = CurveGroup([Curve("best", np.arange(3.0), np.array([np.inf, 2, 2]))], present=2)
    assert curves.spots(QRectF(0, 0, 20, 10), curves.curves[0]).tolist() == [[1, 1], [2, 1]]


@pytest.mark.sharp_heatmap
def test_the_heatmap_is_painted_again_on_zoom(user):
    user.wait(lambda: user.view.landscape)
    for _ in range(4):
        user.menu("Zoom in")
    projection = user.canvas.projection
    user.wait(lambda: user.view.landscape.patch.size[0] >= projection.rect.width() - 1)
    assert user.view.landscape.patch.low == pytest.approx(tuple(projection.visible()[0]))


def test_formulas_their_mistakes_and_their_gaps(user):
    user.use_formula("sqrt(x) + y^2")
    user.wait(lambda: "undefined" in user.legend)
    assert "character 5" in user.use_formula("x + ?b") and user.snapshot.problem.name == "sqrt(x) + y^2"
    user.use_formula("1/x")
    assert "f(x)" in user.legend and user.dots("particle")[:, 1] == pytest.approx(1 / user.dots("particle")[:, 0])
    user.use_formula("sqrt(-1-x^2-y^2)")
    user.wait(lambda: "undefined at every point" in user.status)


def test_a_formula_is_shown_as_understood_and_a_lost_swarm_is_said_to_be_lost(user):
    user.use_formula("sum((x(i) - 1).^2)")
    user.set(dim=50)
    assert user.panel.card.about.help.startswith("Minimise; x1") and user.panel.card.about.help.endswith("(assumed)")
    assert user.panel.form.fields["wall"].value == "damping"
    user.set(wall="invisible", seed=1)
    user.run_to(99)
    assert "most moves end outside the bounds" in user.status


def test_more_dimensions_show_a_labelled_slice_along_chosen_axes(user):
    user.set(dim=5)
    user.click(user.page.toolbar.view_buttons["map"])
    user.pick(user.page.axes.up, "x4")
    assert "slice through the best point along x1 and x4" in user.page.remark.text()
    assert user.dots("particle").tolist() == user.snapshot.swarm.positions[:, [0, 3]].tolist()
    user.wait(lambda: user.view.landscape and user.view.landscape.patch.axes == (0, 3))
    assert user.view.landscape.patch.through[4] == user.snapshot.best[4]


@pytest.mark.parametrize(
    "chosen", [{}, {"wall": "reflecting", "speed_limit": 0.3, "w": 1.2}, {"rule": "spso2011"}], ids=str
)
def test_the_drawn_vectors_sum_to_the_move_about_to_be_made(user, chosen):
    user.set(seed=2, **chosen)
    user.run_to(3)
    user.set(max_epochs=9)
    here, next_epoch = user.snapshot.swarm.positions, start("rastrigin", seed=2, max_epochs=4, **chosen).finish()
    for particle in np.flatnonzero(~user.snapshot.outside)[:6]:
        user.stroke(user.canvas, here[particle])
        picked, arrows = user.tab.display.selected, user.marks(Arrows)
        assert np.linalg.norm(here[picked] - here[particle]) < 0.1
        starts, ends = np.concatenate([each.starts for each in arrows]), np.concatenate([each.ends for each in arrows])
        assert starts[0].tolist() == here[picked].tolist() and (starts[1:] == ends[:-1]).all()
        assert ends[-1] == pytest.approx(next_epoch.swarm.positions[picked], abs=1e-12)
    social = number(next_epoch.swarm.move.terms.vectors["social"][picked, 0], 3).replace("-", "−")
    assert social in user.page.inspector.text.text() and user.page.inspector.which_move.text() == "next move"
    user.key("Ctrl+I")
    assert user.tab.display.selected is None


def test_a_slow_step_plays_every_phase_in_turn(user, monkeypatch):
    ticks = itertools.count(step=0.25)  # a clock that no busy machine can make skip a phase
    monkeypatch.setattr(user.model, "_clock", lambda: next(ticks))
    captions = []
    user.model.changed.connect(lambda: captions.append(user.model.instant.phase_name))
    user.key("Ctrl+.")
    user.wait(lambda: not user.model.is_animating)
    assert [phase for phase, _ in itertools.groupby(captions)][-6:] == [*PHASES, ""]


def test_the_preview_follows_the_sliders_and_leaves_the_run_alone(user):
    user.set(seed=2)
    user.click(user.transport.step)
    user.come_to_rest()
    user.key("Ctrl+I")
    before, (inertia,) = state_of(user.snapshot), user.marks(Arrows, colour="inertia")
    user.set(w=0.8)
    (doubled,) = user.marks(Arrows, colour="inertia")
    assert doubled.ends - doubled.starts == pytest.approx(2 * (inertia.ends - inertia.starts))
    assert state_of(user.snapshot) == before and "inertia" in user.tags()


def test_keys_turn_the_phases_and_the_numbers_belong_to_the_phase(user):
    user.set(seed=2, wall="clamp")
    user.key("Ctrl+I")
    cost_before = short(user.snapshot.swarm.costs[0])
    user.key("Ctrl+.")
    user.key(",")
    for phase in PHASES:
        text = user.page.inspector.text.text()
        assert user.model.instant.phase_name == phase and user.status.startswith(f"{PHASES.index(phase) + 1} of 5")
        assert f">{cost_before if phase in PHASES[:3] else 'not evaluated yet'}<" in text
        assert ("social" in text) == (phase in PHASES[2:])
        user.key(".")
    user.come_to_rest()
    assert short(user.snapshot.swarm.costs[0]) != cost_before and user.snapshot.epoch == 1


def test_overlays_draw_the_snapshot_and_enter_the_legend(user):
    user.set(neighbours=1)
    user.run_to(2)
    for name in ("velocities", "own-bests", "links", "leaders"):
        user.tab.overlay_actions[name].trigger()
    swarm = user.snapshot.swarm
    assert {"velocity", "personal best", "can hear", "follows"} <= set(user.legend)
    assert user.marks(label="velocity")[0].ends[:, 0] == pytest.approx(swarm.positions + swarm.velocities)
    assert user.marks(label="follows")[0].ends[:, 0].tolist() == swarm.positions[user.snapshot.leaders].tolist()
    assert len(user.marks(label="can hear")[0].ends) == 2 * 20


def test_dragging_on_the_stability_map_explodes_and_settles_the_swarm(user):
    user.choose_sample("sphere")
    stability = user.panel.stability
    user.stroke(stability, (0.4, 4), (0.7, 4.5), (0.95, 6))
    assert user.field("w").value == pytest.approx(0.95, abs=0.03)
    assert user.field("c1").value == user.field("c2").value == pytest.approx(3, abs=0.05)
    user.run_to(30)
    assert user.snapshot.outside.sum() > 12
    user.stroke(stability, (0.3, 2))
    user.run_to(300)
    assert abs(user.snapshot.swarm.positions).max() < 1e-3
    user.wait(lambda: stability.verdict.startswith("Stable"))
    user.set(method="de")
    assert stability.isHidden()


def test_diagnostics_follow_the_run(user):
    user.key("Ctrl+D")
    user.run_to(20)
    (outside,) = user.page.diagnostics.charts["outside"].curves
    assert outside.y.tolist() == user.state.histories[0]["outside"].tolist()


def test_the_best_tour_is_drawn_and_its_cities_are_numbered(user):
    user.key("Ctrl+2")
    user.run_to(5)
    layout = user.snapshot.problem.instance.layout
    assert user.marks(label="best tour")[0].starts.tolist() == layout[user.snapshot.best].tolist()
    assert user.canvas.projection.pixel[0] == -user.canvas.projection.pixel[1] and not user.marks(Names)
    assert user.marks(Discs)[0].texts == [str(city) for city in range(1, 15)]
    user.choose_sample("cities50")
    user.tab.overlay_actions["names"].trigger()
    assert user.marks(Names)[0].texts == [str(city) for city in range(1, 51)]


def test_cities_in_clumps_get_smaller_dots_than_as_many_spread_out(user, tmp_path):
    spread, sizes = 100 * np.indices((6, 6)).reshape(2, -1).T, []
    for name, points in (("spread", spread), ("clumps", spread / 100 + 500 * (spread > 200))):
        np.savetxt(tmp_path / f"{name}.csv", points, delimiter=",")
        user.workspace.turn_to("tsp")
        user.drop(tmp_path / f"{name}.csv")
        sizes.append(user.marks(label="city")[0].style.size)
    assert sizes[1] < sizes[0] / 2


@pytest.mark.parametrize("name", ["galaxy1000", "eight"])
def test_the_largest_samples_still_improve_after_ten_seconds_worth_of_epochs(user, name):
    user.window.opener.open(name)
    user.wait(lambda: user.state and user.snapshot.problem.name == name)
    user.set(seed=1)
    user.run_to(round(10 * user.model.controls.speed))
    best = user.state.histories[0]["best"]
    assert best[10] > 1.02 * best[20] and best[20] > best[-1]


def test_points_are_coloured_by_the_best_particle_s_assignment(user):
    user.key("Ctrl+3")
    user.set(clusters=4)
    user.run_to(30)
    centres = user.dots("centre")
    clusters = user.marks(label="point, coloured by its centre")
    assert sorted(centres.tolist()) == sorted(user.snapshot.facts[0].value)
    nearest = [set(np.linalg.norm(dots.points[:, None] - centres, axis=2).argmin(axis=1)) for dots in clusters]
    assert sorted(map(list, nearest)) == [[0], [1], [2], [3]]
    assert sum(len(dots.points) for dots in clusters) == 121
    user.set(clusters=500)
    assert "121 distinct points" in user.message and user.field("clusters").value == 4


def test_chaos_control_shows_the_series_settling_on_its_orbit(user):
    user.choose_sample("logistic-2")
    user.set(seed=1)
    user.run_to(60)
    assert sorted(user.dots("controlled series")[-2:, 1]) == pytest.approx([0.373738, 0.889420], abs=1e-4)


def test_without_opengl_it_says_so_and_goes_on(user, monkeypatch):
    monkeypatch.setattr("app.run_tab.tab.why_no_opengl", lambda: "there is none")
    user.tab.overlay_actions["surface"].trigger()
    assert "needs OpenGL" in user.message and not user.tab.overlay_actions["surface"].isChecked()
    user.run_to(2)
    assert user.snapshot.epoch == 2


def test_a_teacher_s_lesson_of_format_1_still_opens(user):
    folder = preferences.user_folder("lessons")
    folder.mkdir(parents=True)
    lesson = '[lesson]\ntitle = "<i>Mine</i>"\nwatch = "This."\ntry = ["That."]\nshow = ["diagnostics"]'
    (folder / "mine.toml").write_text(f'format = 1\n{lesson}\n[problem]\nkind = "fun"\nsource = "levy"')
    menu = user.window.menus.lessons
    menu.fill()
    next(entry for entry in menu.findChildren(QAction) if "Mine" in entry.text()).trigger()
    user.wait()
    assert user.snapshot.problem.name == "levy" and user.page.diagnostics.isVisible()
    assert (user.page.lesson.say.text(), user.page.lesson.hints.text()) == ("This.", "› That.")


def test_a_lesson_stays_with_its_tab_and_gives_the_user_s_settings_back(user):
    user.key("Ctrl+2")
    user.set(c1=1.25)
    user.window.opener.open(BUILT_IN / "15-tours.toml")
    user.wait()
    user.key("Ctrl+3")
    assert user.page.lesson.isHidden()
    user.key("Ctrl+2")
    assert user.page.lesson.isVisible() and user.snapshot.settings.c1 != 1.25
    user.window.opener.open("cities8")
    user.wait()
    assert (len(user.page.picture.canvases), user.snapshot.settings.c1, user.page.lesson.isHidden()) == (
        1,
        1.25,
        True,
    )


def test_a_lesson_and_many_features_do_not_widen_the_window(user):
    user.window.resize(960, 540)
    user.window.opener.open(BUILT_IN / "03-inertia.toml")
    user.wait()
    user.set(dim=5)
    user.key("Ctrl+4")
    user.key("Ctrl+1")
    assert user.window.size().toTuple() == (960, 540)


def test_space_holds_a_slow_step(user):
    user.key("Ctrl+.")
    user.key("Space")
    assert user.model.instant.phase and not user.model.is_animating and not user.is_playing
    user.key("Space")
    assert user.model.is_animating and not user.is_playing
