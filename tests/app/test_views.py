import itertools
from types import SimpleNamespace

import numpy as np
import pytest

from app import preferences
from app.charts.scale import Scale
from app.views.display import PHASES
from app.views.shading import Ranking
from psocore import open_problem
from psocore.files.lessons import BUILT_IN, lesson_titles
from psocore.problems.functions.function import FUNCTIONS


def labels(user):
    return [key.label for key in user.tab.picture.legend.entries]


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if FUNCTIONS[name].dimensions in (None, 2)])
def test_the_colours_show_structure_on_every_function(name):
    problem = open_problem("fun", name)
    values = problem.slice(problem.low, (0, 1), *np.linspace(problem.low, problem.high, 200).T)
    assert np.bincount(Ranking.of(values).shades(values).ravel() // 32).min() > values.size / 12


def test_the_scale_keeps_order_through_zero_and_labels_its_ticks_truly():
    values = np.array([-1e4, -3, 0, 1e-3, 5, 1e6, np.inf])
    scale = Scale.fitting(values)
    heights = scale.heights(values)
    assert (np.diff(heights[:-1]) > 0).all() and heights[2] == 0 and np.isnan(heights[-1])
    ticks = scale.ticks(heights[0], heights[-2], most=6)
    assert len(ticks) >= 4
    assert scale.heights(np.array([float(text) for _, text in ticks])) == pytest.approx([height for height, _ in ticks])
    assert Scale.fitting(np.array([-959.0, -500])).floor is None


def test_the_heatmap_is_painted_again_on_zoom(user):
    heatmap = user.view.heatmap
    user.wait(lambda: heatmap.shown)
    for _ in range(4):
        user.menu("Zoom in")
    user.wait(lambda: heatmap.shown.patch.low == pytest.approx(tuple(user.view.visible()[0])))
    assert heatmap.shown.patch.size[0] >= user.view.box.width() - 1


def test_formulas_their_mistakes_and_their_gaps(user):
    user.type(user.tab.bar.formula, "sqrt(x) + y^2")
    user.wait(lambda: "undefined" in labels(user))
    user.type(user.tab.bar.formula, "x + <b>")
    assert "character 5" in user.message and user.snapshot.problem.name == "sqrt(x) + y^2"
    user.type(user.tab.bar.formula, "1/x")
    assert "f(x)" in labels(user) and user.view.particles.xy[:, 1] == pytest.approx(1 / user.view.particles.xy[:, 0])
    user.type(user.tab.bar.formula, "sqrt(-1-x^2-y^2)")
    user.wait(lambda: "undefined at every point" in user.tab.picture.details.text())


def test_more_dimensions_show_a_labelled_slice_along_chosen_axes(user):
    user.set(dim=5)
    user.pick(user.tab.bar.up, "x4")
    assert "Slice through the best point along x1 and x4" in user.tab.picture.sides[0].caption.text()
    assert user.view.particles.xy.tolist() == user.snapshot.swarm.positions[:, [0, 3]].tolist()
    user.wait(lambda: user.view.heatmap.shown.patch.axes == (0, 3))
    assert user.view.heatmap.shown.patch.through[4] == user.snapshot.best[4]


@pytest.mark.parametrize(
    "chosen", [{}, {"wall": "reflecting", "speed_limit": 0.3, "w": 1.2}, {"rule": "spso2011"}], ids=str
)
def test_the_drawn_vectors_sum_to_the_move_made(user, chosen):
    user.set(seed=2, **chosen)
    user.run_to(3)
    for particle in np.flatnonzero(~user.snapshot.outside)[:6]:
        user.stroke(user.view, user.snapshot.swarm.positions[particle])
        user.wait(lambda: user.window.docks.inspector.isVisible())
        picked = user.tab.display.selected
        assert np.linalg.norm(user.snapshot.swarm.positions[picked] - user.snapshot.swarm.positions[particle]) < 0.1
        starts, ends = (
            np.concatenate(
                [
                    getattr(user.view.term_arrows.parts[term.name], end)
                    for term in user.snapshot.swarm.move.terms_of(picked)
                ]
            )
            for end in ("starts", "ends")
        )
        assert starts[0].tolist() == user.snapshot.previous_positions[picked].tolist()
        assert (starts[1:] == ends[:-1]).all()
        assert ends[-1] == pytest.approx(user.snapshot.swarm.positions[picked], abs=1e-12)
    social = user.snapshot.swarm.move.terms.vectors["social"][picked, 0]
    user.wait(lambda: f"{social:.3g}" in user.window.docks.inspector.text.text())
    user.key("Ctrl+I")
    assert user.tab.display.selected is None


def test_a_slow_step_plays_every_phase_in_turn(user, monkeypatch):
    ticks = itertools.count(step=0.25)  # a clock that no busy machine can make skip a phase
    monkeypatch.setattr("app.runs.playback.time", SimpleNamespace(perf_counter=lambda: next(ticks)))
    captions = []
    user.tab.playback.instant_changed.connect(lambda: captions.append(user.tab.picture.sides[0].caption.text()))
    user.key("Ctrl+.")
    user.wait(lambda: not user.tab.playback.active)
    assert list(dict.fromkeys(captions)) == [*(phase.caption for phase in PHASES), ""]


def test_overlays_draw_the_snapshot_and_enter_the_legend(user):
    user.set(neighbours=1)
    user.run_to(2)
    for name in ("velocities", "own-bests", "links", "leaders"):
        user.tab.overlay_actions[name].trigger()
    swarm = user.snapshot.swarm
    assert {"velocity", "personal best", "topology link", "follows"} <= set(labels(user))
    assert user.view.velocities.ends == pytest.approx(swarm.positions + swarm.velocities)
    assert user.view.leaders.ends.tolist() == swarm.positions[user.snapshot.leaders].tolist()
    assert len(user.view.links.xy) == 2 * 2 * 20


def test_dragging_on_the_stability_map_explodes_and_settles_the_swarm(user):
    user.pick(user.tab.bar.sources, "sphere")
    user.key("Ctrl+T")
    dock = user.window.docks.stability
    user.stroke(dock.map, (0.4, 4), (0.7, 4.5), (0.95, 6))
    assert user.field("w").value == pytest.approx(0.95, abs=0.03)
    assert user.field("c1").value == user.field("c2").value == pytest.approx(3, abs=0.05)
    user.run_to(30)
    assert user.snapshot.outside.sum() > 12
    user.stroke(dock.map, (0.3, 2))
    user.run_to(300)
    assert abs(user.snapshot.swarm.positions).max() < 1e-3
    user.wait(lambda: dock.verdict.text().startswith("Stable"))
    user.set(method="de")
    user.wait(lambda: "does not apply" in dock.verdict.text())


def test_diagnostics_follow_the_run(user):
    user.key("Ctrl+D")
    user.run_to(20)
    outside, history = user.window.docks.diagnostics.charts[2], user.tab.session.frame.histories[0]
    user.wait(lambda: outside.marks[-1].xy[:, 1].tolist() == history["outside"].tolist())


def test_the_tour_and_a_particle_s_swaps_are_drawn(user):
    user.key("Ctrl+2")
    user.run_to(5)
    layout = user.snapshot.problem.instance.layout
    assert user.view.best.xy[:-1].tolist() == layout[user.snapshot.best].tolist()
    assert user.view.pixel()[0] == pytest.approx(user.view.pixel()[1], rel=0.01)
    user.key("Ctrl+I")
    user.window.docks.inspector.number.setValue(7)
    assert user.view.chosen.xy[:-1].tolist() == layout[user.snapshot.swarm.positions[6]].tolist()
    assert (
        user.view.steps["social"].xy.tolist()
        == layout[user.snapshot.swarm.move.by_origin(6)["social"].ravel()].tolist()
    )


def test_points_are_coloured_by_the_best_particle_s_assignment(user):
    user.key("Ctrl+3")
    user.set(clusters=4)
    user.run_to(30)
    centres = user.view.centres.xy
    assert sorted(centres.tolist()) == sorted(user.snapshot.facts[0].value)
    for index, dots in enumerate(user.view.clusters):
        assert (np.linalg.norm(dots.xy[:, None] - centres, axis=2).argmin(axis=1) == index).all()
    assert sum(len(dots.xy) for dots in user.view.clusters) == 121
    user.set(clusters=500)
    assert "121 distinct points" in user.message and user.field("clusters").value == 4


def test_chaos_control_shows_the_series_settling_on_its_orbit(user):
    user.pick(user.tab.bar.sources, "logistic-2")
    user.set(seed=1)
    user.run_to(60)
    assert sorted(user.tab.picture.views[1].series.xy[-2:, 1]) == pytest.approx([0.373738, 0.889420], abs=1e-4)


def test_without_opengl_it_says_so_and_goes_on(user, monkeypatch):
    monkeypatch.setattr("app.runs.tab.why_no_opengl", lambda: "there is none")
    user.tab.overlay_actions["surface"].trigger()
    assert "needs OpenGL" in user.message and not user.tab.overlay_actions["surface"].isChecked()
    user.run_to(2)
    assert user.snapshot.epoch == 2


def test_the_lessons_open_one_after_another(user):
    menu, dock = user.window.menus.lessons, user.window.docks.lesson
    menu.fill()
    menu.actions()[0].trigger()
    for number, title in enumerate(lesson_titles(BUILT_IN).values()):
        if number:
            user.click(dock.next)
        user.wait()
        assert dock.isVisible() and dock.title.text() == title and not user.panel.notice.isVisible()
        user.click(user.panel.step)
    assert not dock.next.isEnabled()


def test_a_teacher_s_lesson_needs_no_code(user):
    folder = preferences.user_folder("lessons")
    folder.mkdir(parents=True)
    lesson = '[lesson]\ntitle = "<i>Mine</i>"\nwatch = "This."\nshow = ["diagnostics"]'
    (folder / "mine.toml").write_text(f'format = 1\n{lesson}\n[problem]\nkind = "fun"\nsource = "levy"')
    menu = user.window.menus.lessons
    menu.fill()
    next(entry for entry in menu.actions() if "Mine" in entry.text()).trigger()
    user.wait()
    assert user.snapshot.problem.name == "levy" and user.window.docks.diagnostics.isVisible()


def test_a_lesson_stays_with_its_tab_and_gives_the_user_s_settings_back(user):
    user.key("Ctrl+2")
    user.set(c1=1.25)
    user.window.opener.open(BUILT_IN / "08-tours.toml")
    user.wait()
    user.key("Ctrl+3")
    assert user.window.docks.lesson.isHidden()
    user.key("Ctrl+2")
    assert user.window.docks.lesson.isVisible() and len(user.tab.picture.views) == 2
    user.window.opener.open("cities8")
    user.wait()
    assert (len(user.tab.picture.views), user.snapshot.settings.c1, user.window.docks.lesson.isHidden()) == (
        1,
        1.25,
        True,
    )


def test_docks_and_many_features_do_not_widen_the_window(user):
    user.window.resize(960, 540)
    user.window.opener.open(BUILT_IN / "02-inertia.toml")
    user.wait()
    user.set(dim=5)
    user.key("Ctrl+4")
    user.key("Ctrl+1")
    assert user.window.size().toTuple() == (960, 540)


def test_space_holds_a_slow_step(user):
    user.key("Ctrl+.")
    user.key("Space")
    assert user.tab.playback.instant.phase and not user.tab.playback.active and not user.tab.playback.playing
    user.key("Space")
    assert user.tab.playback.active and not user.tab.playback.playing


def test_a_paused_window_comes_to_rest_at_any_zoom(user):
    """With equal aspect, the axis' width and its labels depend on each other, and must not swing."""
    widths = []
    user.view.box.sigResized.connect(lambda: widths.append(user.view.axes[1].width()))
    for factor in [1.9] * 14 + [1 / 1.9] * 14:
        user.view.zoom(factor)
        user.wait()
    assert len(widths) > 1 and widths == sorted(widths)
