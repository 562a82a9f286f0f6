import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractSpinBox, QComboBox, QSlider, QTabBar

from app import preferences
from app.shell.crash import ErrorReport, report_errors_in
from psocore.core.methods import method_names
from tests.app.user import User, breathe
from tests.helpers import start, state_of


def test_it_opens_on_rastrigin_with_a_swarm_placed_and_one_press_runs_it(user):
    assert "Swarmscope" in user.window.windowTitle()
    assert (user.snapshot.problem.name, user.snapshot.epoch, len(user.view.particles.xy)) == ("rastrigin", 0, 20)
    user.click(user.panel.run)
    assert user.panel.run.text() == "Pause"
    user.wait(lambda: user.snapshot.epoch >= 2)
    user.key("Space")
    user.wait(
        lambda: not user.tab.playback.active and f"Epoch {user.snapshot.epoch} / 10000" in user.window.status.text()
    )
    assert user.view.particles.xy.tolist() == user.snapshot.swarm.positions[~user.snapshot.outside].tolist()


def test_particles_glide_between_epochs(user):
    user.set(seed=1, wall="clamp")
    seen = []
    user.tab.playback.instant_changed.connect(lambda: seen.append(user.view.particles.xy))
    user.panel.run.setFocus()
    user.key(".")
    user.wait(lambda: not user.tab.playback.active)
    start_x, end_x = user.snapshot.previous_positions, user.snapshot.swarm.positions
    shares = [np.linalg.norm(spots - start_x) / np.linalg.norm(end_x - start_x) for spots in seen]
    assert user.snapshot.epoch == 1 and shares == sorted(shares) and shares[-1] == 1


@pytest.mark.parametrize(("keys", "source"), [("Ctrl+1", "rastrigin"), ("Ctrl+2", "cities14"), ("Ctrl+3", "five")])
def test_the_window_gives_the_library_s_numbers(user, keys, source):
    user.key(keys)
    user.set(seed=11)
    user.run_to(40)
    assert state_of(user.snapshot) == state_of(start(source, seed=11, max_epochs=40).finish())
    user.wait(lambda: "reached max epochs" in user.tab.picture.stopped.text())
    user.click(user.panel.run)
    assert "Press Init" in user.message


def test_init_draws_a_new_seed_unless_it_is_pinned(user):
    seeds = set()
    for _ in range(3):
        user.key("Ctrl+R")
        seeds.add(user.panel.seed.value)
    assert len(seeds) > 1 and user.panel.seed.value == user.snapshot.settings.seed
    user.click(user.panel.pin)
    pinned = state_of(user.snapshot)
    user.click(user.panel.init)
    assert state_of(user.snapshot) == pinned


def test_weights_are_live_and_other_settings_say_that_they_need_init(user):
    user.click(user.panel.step)
    user.set(w=0.7, population=33)
    assert (user.snapshot.settings.w, len(user.snapshot.swarm.costs)) == (0.7, 20)
    assert (
        user.panel.notice.isVisible()
        and "Init" in user.panel.notice.text()
        and "Population" in user.panel.notice.text()
    )
    user.click(user.panel.init)
    assert len(user.snapshot.swarm.costs) == 33 and not user.panel.notice.isVisible()


def test_a_bad_value_is_refused_and_the_old_one_returns(user):
    user.set(w="fast")
    assert "w must be a number" in user.message and user.field("w").line.text() == "0.4"
    user.set(dim=1000, population=99999)
    assert "limit" in user.message and user.field("population").value == 20


def test_space_runs_with_what_has_been_typed(user):
    widget = user.field("c1").widget
    widget.setFocus()
    widget.selectAll()
    QTest.keyClicks(widget, "1,5")
    user.key("Space")
    assert user.tab.playback.playing and user.snapshot.settings.c1 == 1.5


def test_an_exploding_swarm_is_reported(user):
    user.set(w=4)
    user.run_to(5000)
    user.wait(lambda: "diverged" in user.tab.picture.stopped.text())
    low, high = user.view.visible()
    assert len(user.view.outside.xy) == user.snapshot.outside.sum() >= 15
    assert ((low <= user.view.outside.xy) & (user.view.outside.xy <= high)).all()


@pytest.mark.parametrize("keys", ["Ctrl+1", "Ctrl+2", "Ctrl+3"])
def test_every_method_runs_with_its_own_controls_and_every_overlay(user, keys):
    user.key(keys)
    user.tab.set_overlays(frozenset(user.tab.overlay_actions) - {"surface"})
    for method in method_names(user.snapshot.problem)[1:]:
        user.set(method=method)
        user.click(user.panel.init)
        user.window.docks.inspector.setVisible(user.window.docks.inspector.isHidden())
        user.run_to(3)
        assert user.snapshot.method == method and user.snapshot.epoch > 0
        assert user.shows_field("f") == method.endswith("de")
        assert user.shows_field("c1") == (user.snapshot.swarm.network is not None)


def test_presets(user):
    user.pick(user.panel.presets, "SPSO 2011")
    assert (user.snapshot.settings.wall, len(user.snapshot.swarm.costs), user.field("c1").line.text()) == (
        "half-reflecting",
        40,
        "1.1931",
    )
    user.pick(user.panel.presets, "Classic")
    assert (user.snapshot.settings.wall, user.panel.presets.currentText()) == ("invisible", "Classic")
    user.set(c1=1, rule="constriction")
    assert user.snapshot.settings.c1 == 2.05 and user.panel.presets.currentText() == "Constriction"


def test_switching_tabs_loses_no_run(user):
    user.run_to(7)
    before = state_of(user.snapshot)
    for keys in ("Ctrl+2", "Ctrl+3", "Ctrl+4", "Ctrl+5", "Ctrl+1"):
        user.key(keys)
    assert state_of(user.snapshot) == before and user.field("max_epochs").value == 7


def test_the_timeline_rewinds_repeats_and_branches(user):
    user.run_to(10)
    user.set(w=0.9)
    user.run_to(30)
    end, slider = state_of(user.snapshot), user.tab.timeline.slider
    user.wait(lambda: slider.value() == 30)
    user.click(user.tab.timeline.back)
    assert user.snapshot.epoch == 29
    QTest.keyClick(slider, Qt.Key.Key_Home)
    user.wait(lambda: "setting changed" in [key.label for key in user.tab.picture.chart.legend.entries])
    assert (user.snapshot.epoch, user.field("w").value) == (0, 0.4)
    user.click(user.panel.run)
    user.wait(lambda: not user.tab.playback.active)
    assert state_of(user.snapshot) == end and user.field("w").value == 0.9
    slider.setValue(20)
    user.wait()
    user.set(c2=1)
    user.wait(lambda: slider.maximum() == 20)


@pytest.mark.parametrize("waiting", [{"topology": "species"}, {"rule": "spso2011"}, {"method": "niching"}], ids=str)
def test_a_choice_that_waits_for_init_leaves_the_run_and_its_future_alone(user, waiting):
    user.run_to(50)
    end = state_of(user.snapshot)
    user.tab.playback.seek(10)
    user.wait()
    user.set(**waiting)
    frame = user.tab.session.frame
    assert (frame.furthest, frame.plans[0].changes, user.panel.notice.isVisible()) == (50, {}, True)
    assert user.tab.session.choices.sides == ({"max_epochs": 50} | waiting,)
    user.tab.playback.seek(50)
    user.wait()
    assert state_of(user.snapshot) == end
    user.click(user.panel.init)
    assert (
        user.snapshot.settings
        == start("rastrigin", seed=user.snapshot.settings.seed, max_epochs=50, **waiting).settings
    )


def test_only_the_edited_setting_is_passed_to_the_run(user):
    user.run_to(5)
    user.set(rule="spso2011", c1=1.0)
    assert user.tab.session.frame.plans[0].changes == {5: {"c1": 1.0}}


def test_side_by_side_starts_alike_and_steps_together(user):
    user.key("Ctrl+B")
    user.set(topology="global")
    first, second = user.tab.session.frame.snapshots
    assert (first.swarm.positions == second.swarm.positions).all() and len(user.tab.picture.views) == 2
    user.click(user.panel.step)
    first, second = user.tab.session.frame.snapshots
    assert (first.epoch, second.epoch, first.settings.topology, second.settings.topology) == (1, 1, "ring", "global")
    assert user.tab.picture.sides[1].caption.text() == "B: topology = global"
    user.key("Ctrl+B")
    assert len(user.tab.picture.views) == 1


def test_every_control_has_a_tooltip_and_the_first_screen_fits(user):
    kinds = QAbstractButton, QAbstractSpinBox, QComboBox, QSlider
    assert user.panel.widget().height() <= user.panel.height()
    user.panel.more.setChecked(True)
    for keys in ("Ctrl+1", "Ctrl+3", "Ctrl+4", "Ctrl+5"):
        user.key(keys)
        shown = [widget for kind in kinds for widget in user.workspace.findChildren(kind) if widget.isVisible()]
        own = [
            widget
            for widget in shown
            if not isinstance(widget.parent(), QTabBar) and type(widget) is not QAbstractButton
        ]
        assert [widget for widget in own if not widget.toolTip()] == []
        assert user.window.size().toTuple() == (1280, 720)
        assert all(widget.mapTo(user.window, QPoint(widget.width(), 0)).x() <= 1280 for widget in own)


def test_settings_and_layout_are_remembered(qtbot):
    first = User()
    first.pick(first.tab.bar.sources, "ackley")
    first.set(c1=1.25, dim=3)
    first.key("Ctrl+T")
    first.leave()
    second = User()
    assert (second.snapshot.problem.name, second.snapshot.problem.dimensions, second.snapshot.settings.c1) == (
        "ackley",
        3,
        1.25,
    )
    assert second.window.docks.stability.isVisible()
    second.leave()


@pytest.mark.parametrize(
    "damage",
    ["text", [1], {"settings": {"w": "x"}}, {"settings": 3}, {"source": "gone"}, {"options": [1]}, {"overlays": [[]]}],
)
def test_damaged_settings_fall_back_to_defaults(qtbot, damage):
    for key in ("fun", "geometry", "docks", "speed", "scheme", "more"):
        preferences.remember(key, damage)
    user = User()
    assert (user.snapshot.problem.name, user.snapshot.settings.w) == ("rastrigin", 0.4)
    user.leave()


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_pauses_shows_details_and_keeps_the_points(user, monkeypatch, qapp):
    monkeypatch.setattr("sys.excepthook", None)
    report_errors_in(user.window)
    user.workspace.editor.drawing.add("add", np.ones((3, 2)))
    monkeypatch.setattr("psocore.methods.pso.update.ParticleSwarm.step", lambda *_: 1 / 0)
    user.will_answer("Copy details and close")
    user.click(user.panel.run)
    user.wait(lambda: user.asked)
    breathe(20)
    assert not user.tab.playback.playing and "ZeroDivisionError" in qapp.clipboard().text()
    assert len(user.workspace.editor.drawing.points) == 3 and user.window.findChild(ErrorReport) is None
