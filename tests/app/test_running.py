import re
import threading

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractSpinBox, QComboBox, QMenuBar, QSlider, QTabBar, QToolButton

from app.kinds import PROBLEM_UIS
from app.look import theme
from app.model.commands.playing import Seek
from app.model.commands.steering import Show
from app.model.run_state import Runs
from app.run_tab.timeline import CHANGE
from app.shell.crash import ErrorReport, report_errors_in
from psocore.core.method_registry import method_names
from tests.app.user import LEFT, NO_KEYS, breathe
from tests.helpers import ROOT, start, state_of


def test_it_opens_on_rastrigin_with_a_swarm_placed_and_one_press_runs_it(user):
    assert "Swarmscope" in user.window.windowTitle()
    assert (user.snapshot.problem.name, user.snapshot.epoch, len(user.dots("particle"))) == ("rastrigin", 0, 20)
    user.click(user.transport.run)
    assert user.transport.run.text().strip() == "Pause"
    user.wait(lambda: user.snapshot.epoch >= 2)
    user.key("Space")
    user.come_to_rest()
    assert user.transport.counter.lines[0] == f"Epoch {user.snapshot.epoch}"
    assert user.dots("particle").tolist() == user.snapshot.swarm.positions[~user.snapshot.outside].tolist()


def test_particles_glide_between_epochs(user):
    user.set(seed=1, wall="clamp")
    seen = []
    user.model.changed.connect(lambda: seen.append(user.view.spots()[:, 0]))
    user.transport.run.setFocus()
    user.key(".")
    user.wait(lambda: not user.model.is_animating)
    start_x, end_x = user.snapshot.previous_positions, user.snapshot.swarm.positions
    shares = [np.linalg.norm(spots - start_x) / np.linalg.norm(end_x - start_x) for spots in seen]
    assert user.snapshot.epoch == 1 and shares == sorted(shares) and shares[-1] == 1


@pytest.mark.parametrize(("keys", "source"), [("Ctrl+1", "rastrigin"), ("Ctrl+2", "cities14"), ("Ctrl+3", "five")])
def test_the_window_gives_the_library_s_numbers(user, keys, source):
    user.key(keys)
    user.set(seed=11)
    user.run_to(40)
    watching = PROBLEM_UIS[user.snapshot.problem.kind].watching_defaults(user.snapshot.problem)
    assert state_of(user.snapshot) == state_of(start(source, seed=11, max_epochs=40, **watching).finish())
    assert "reached max epochs" in user.status and user.page.headline.headline.status_colour != "alert"
    user.click(user.page.offer.buttons.by_title["Go on"])
    user.come_to_rest()
    assert user.snapshot.epoch == 80


def test_init_draws_a_new_seed_unless_it_is_pinned(user):
    seeds = set()
    for _ in range(3):
        user.key("Ctrl+R")
        seeds.add(user.panel.seed.value)
    assert len(seeds) > 1 and user.panel.seed.value == user.snapshot.settings.seed
    user.click(user.panel.pin)
    pinned = state_of(user.snapshot)
    user.click(user.transport.init)
    assert state_of(user.snapshot) == pinned


def test_weights_are_live_and_other_settings_say_that_they_need_init(user):
    user.click(user.transport.step)
    user.set(w=0.7, population=33)
    assert (user.snapshot.settings.w, len(user.snapshot.swarm.costs)) == (0.7, 20)
    assert (
        user.panel.notice.isVisible()
        and "Init" in user.panel.notice.text()
        and "Population" in user.panel.notice.text()
    )
    user.click(user.transport.init)
    assert len(user.snapshot.swarm.costs) == 33 and not user.panel.notice.isVisible()


def test_a_bad_value_is_refused_and_the_old_one_returns(user):
    user.set(w="fast")
    assert "w must be a number" in user.message and user.field("w").line.text() == "0.40"
    user.set(dim=1000, population=99999)
    assert "limit" in user.message and user.field("population").value == 20


def test_space_runs_with_what_has_been_typed(user):
    widget = user.field("c1").widget
    widget.setFocus()
    widget.selectAll()
    QTest.keyClicks(widget, "1,5")
    user.key("Space")
    assert user.is_playing and user.snapshot.settings.c1 == 1.5


def test_an_exploding_swarm_is_reported(user):
    user.set(w=4)
    user.run_to(5000)
    assert user.status.startswith("Exploded")
    (low, high), waiting = user.canvas.projection.visible(), user.dots("outside the bounds")
    assert len(waiting) == user.snapshot.outside.sum() >= 15
    assert ((low - 1e-9 <= waiting) & (waiting <= high + 1e-9)).all()
    user.click(user.page.offer.buttons.by_title["Calm it down"])
    user.come_to_rest()
    assert (user.snapshot.settings.w, user.snapshot.stop_reason) == (0.4, "epochs")


@pytest.mark.parametrize("keys", ["Ctrl+1", "Ctrl+2", "Ctrl+3"])
def test_every_method_runs_with_its_own_controls_and_every_overlay(user, keys):
    user.key(keys)
    user.model.send(
        Show({"overlays": frozenset(user.tab.overlay_actions) - {"surface", "hundred", "hundred-band", "success-map"}})
    )
    for method in method_names(user.snapshot.problem)[1:]:
        user.set(method=method)
        user.click(user.transport.init)
        user.key("Ctrl+I")
        user.run_to(3)
        assert user.snapshot.method == method and user.snapshot.epoch > 0
        assert user.shows_field("f") == method.endswith("de")
        assert user.shows_field("c1") == (user.snapshot.swarm.network is not None)


def test_presets(user):
    user.set(preset="spso2011")
    assert (user.snapshot.settings.wall, len(user.snapshot.swarm.costs), user.field("c1").line.text()) == (
        "half-reflecting",
        40,
        "1.1931",
    )
    user.set(preset="classic")
    assert (user.snapshot.settings.wall, user.field("preset").box.currentText()) == ("invisible", "Classic")
    user.set(c1=1, rule="constriction")
    assert user.snapshot.settings.c1 == 2.05 and user.field("preset").box.currentText() == "Constriction"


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
    end, timeline = state_of(user.snapshot), user.transport.timeline
    user.click(user.transport.back)
    assert user.snapshot.epoch == 29 and timeline.chart.events[CHANGE] == [10]
    QTest.keyClick(timeline, Qt.Key.Key_Home)
    user.wait()
    assert (user.snapshot.epoch, user.field("w").value) == (0, 0.4)
    user.click(user.transport.run)
    user.come_to_rest()
    assert state_of(user.snapshot) == end and user.field("w").value == 0.9
    QTest.mouseClick(timeline, LEFT, NO_KEYS, QPoint(round(timeline.chart.curves.across(timeline.area(), 20)), 20))
    user.wait()
    assert (user.snapshot.epoch, user.state.furthest) == (20, 30)
    user.set(c2=1)
    user.wait(lambda: timeline.furthest == 20)


@pytest.mark.parametrize("waiting", [{"topology": "species"}, {"rule": "spso2011"}, {"method": "niching"}], ids=str)
def test_a_choice_that_waits_for_init_leaves_the_run_and_its_future_alone(user, waiting):
    user.run_to(50)
    end = state_of(user.snapshot)
    user.model.send(Seek(10))
    user.wait()
    user.set(**waiting)
    frame = user.state
    assert (frame.furthest, frame.plans[0].changes, user.panel.notice.isVisible()) == (50, {}, True)
    assert user.model.controls.choices.sides == ({"max_epochs": 50} | waiting,)
    user.model.send(Seek(50))
    user.wait()
    assert state_of(user.snapshot) == end
    user.click(user.transport.init)
    assert (
        user.snapshot.settings
        == start("rastrigin", seed=user.snapshot.settings.seed, max_epochs=50, **waiting).settings
    )


def test_only_the_edited_setting_is_passed_to_the_run(user):
    user.run_to(5)
    user.set(rule="spso2011", c1=1.0)
    assert user.state.plans[0].changes == {5: {"c1": 1.0}}


def test_side_by_side_starts_alike_and_steps_together(user):
    user.key("Ctrl+B")
    user.set(topology="global")
    first, second = user.state.snapshots
    assert (first.swarm.positions == second.swarm.positions).all() and len(user.page.picture.canvases) == 2
    user.click(user.transport.step)
    first, second = user.state.snapshots
    assert (first.epoch, second.epoch, first.settings.topology, second.settings.topology) == (1, 1, "ring", "global")
    assert user.page.picture.headings[1].headline.label == second.settings.part("topology").title
    left, right = user.page.picture.canvases
    right.zoom(3)
    assert left.size() == right.size() and left.projection == right.projection
    assert np.ptp(left.projection.visible(), axis=0).min() < 4 and len(user.panel.stability.points) == 2
    user.key("Ctrl+B")
    assert len(user.page.picture.canvases) == 1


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
        if not QFontDatabase.families():  # On Windows the offscreen platform has no fonts, and draws wide boxes.
            continue
        assert user.window.size().toTuple() == (1280, 720)
        assert all(widget.mapTo(user.window, QPoint(widget.width(), 0)).x() <= 1280 for widget in own)


def test_the_map_covers_a_third_of_the_window(user):
    bounds = user.canvas.projection.rect_of(user.view.extent())
    assert bounds.width() * bounds.height() >= 0.32 * 1280 * 720


def test_a_run_pressed_while_the_swarm_is_awaited_is_kept(user, monkeypatch):
    compiled, place = threading.Event(), Runs.__init__
    monkeypatch.setattr(Runs, "__init__", lambda *arguments: (compiled.wait(60) and place(*arguments)) or None)
    user.workspace.turn_to("tsp")
    while not user.page.picture.canvases:
        breathe()
    assert len(user.dots("city")) == 14 and user.status.startswith("Getting ready")
    user.transport.run.click()
    compiled.set()
    user.wait(lambda: user.state and user.snapshot.epoch > 0)


def test_playback_pauses_once_on_convergence_and_that_changes_no_result(user):
    user.choose_sample("sphere")
    user.set(seed=1)
    user.advance(28)
    user.wait()
    user.set_speed(20)
    user.click(user.transport.run)
    user.wait(lambda: not user.is_playing)
    paused_at = user.snapshot.epoch
    assert user.status == "Converged on the optimum" and user.tags()[0].endswith("of 20 here: the optimum")
    assert list(user.page.offer.buttons.by_title) == ["Scatter", "New seed", "Go on"]
    user.click(user.page.offer.buttons.by_title["Go on"])
    user.wait(lambda: user.snapshot.epoch > paused_at + 8)
    user.key("Space")
    user.run_to(90)
    assert state_of(user.snapshot) == state_of(start("sphere", max_epochs=90).finish())


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_pauses_shows_details_and_keeps_the_points(user, monkeypatch, qapp):
    monkeypatch.setattr("sys.excepthook", None)
    report_errors_in(user.window)
    user.workspace.editor.drawing.add("add", np.ones((3, 2)))
    monkeypatch.setattr("psocore.methods.pso.update.ParticleSwarm.step", lambda *_: 1 / 0)
    user.will_answer("Copy details and close")
    user.click(user.transport.run)
    user.wait(lambda: user.asked)
    breathe(20)
    assert not user.is_playing and "ZeroDivisionError" in qapp.clipboard().text()
    assert len(user.workspace.editor.drawing.points) == 3 and user.window.findChild(ErrorReport) is None


def test_every_menu_entry_that_the_manual_and_the_lessons_name_is_there(user):
    user.window.menus.lessons.fill()
    menus = {each.text().replace("&", ""): each.menu() for each in user.window.findChild(QMenuBar).actions()}
    menus["Show"] = next(each.menu() for each in user.page.toolbar.findChildren(QToolButton) if each.menu())
    paths = [ROOT / "README.md", *ROOT.glob("docs/*.md"), *ROOT.glob("resources/lessons/*.toml")]
    text = " ".join(" ".join(path.read_text("utf-8") for path in paths).split())
    named = re.findall(rf"({'|'.join(menus)}) → (\w+(?: [a-z-]+)?)", text)
    assert len(named) > 5
    for menu, entry in named:
        assert any(each.text().replace("&", "").startswith(entry) for each in menus[menu].actions()), (menu, entry)


def test_a_shortcut_works_while_a_number_is_being_typed(user):
    pressed, field = [], user.field("w")
    export = user.window.menus.by_title["Export picture (PNG, SVG)…"]
    export.triggered.disconnect()
    export.triggered.connect(lambda: pressed.append(field.value))
    field.widget.setFocus()
    user.key("Ctrl+A")
    QTest.keyClicks(field.widget, "0.65")
    with pytest.MonkeyPatch.context() as patch:  # Only some desktops take Ctrl+E for editing, so that is imitated.
        patch.setattr(QAbstractSpinBox, "event", lambda _, event: event.accept() or True)
        user.key("Ctrl+E")
    assert pressed == [0.65]


def test_lengths_follow_the_font_s_pixels_and_not_its_points(user, monkeypatch):
    usual, screen = theme.px(300), user.window.screen()
    dots = screen.logicalDotsPerInchY()
    monkeypatch.setattr(type(screen), "logicalDotsPerInchY", lambda _: 0.75 * dots)
    assert theme.px(400) == usual


def test_help_opens_at_the_source_of_the_method(user):
    def read(dialog):
        cursor = dialog.page.textCursor()
        seen.extend([cursor.block().next().text(), dialog.page.viewport().rect().intersects(dialog.page.cursorRect())])
        dialog.reject()

    seen = []
    user.set(method="de")
    user.will_answer(read)
    user.menu("Sources")
    assert seen[0].startswith("Storn, R., Price, K. (1997)") and seen[1]
