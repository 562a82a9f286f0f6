"""Every step and every "Try this" of every lesson, and the presentation, in the real window."""

import numpy as np
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFontMetrics, QFontMetricsF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolButton

from app import preferences
from app.canvas.marks import Arrows
from app.cards.slide import in_two_lines
from app.explanations.column import ExplanationColumn
from app.model.commands.playing import Seek
from app.model.commands.starting import ToggleSideBySide
from app.model.commands.steering import EditSide, ShowOverlay
from app.shell.lessons import LessonsMenu
from psocore.lessons.lesson import BUILT_IN, lessons_in
from tests.app.user import LEFT, NO_KEYS, breathe
from tests.helpers import state_of, strict_json


def begin(user, number):
    user.window.opener.open(next(BUILT_IN.glob(f"{number:0>2}-*")))
    user.wait(lambda: user.lesson)
    user.set_speed(np.inf)
    return watch(user)


def watch(user):
    user.come_to_rest()
    user.wait()
    user.page.settle()
    return user.lesson


def press(user, *keys):
    for key in keys:
        user.key(key)
        if user.lesson:
            watch(user)


@pytest.mark.slow
@pytest.mark.parametrize("number", ["01", "02", "03", "05", "09", "15", "18"])  # Together they have every explanation.
def test_a_clicker_presents_every_step_and_every_thing_to_try(user, number, monkeypatch):
    monkeypatch.setattr("app.model.evidence.RUNS", 0)  # The claims over many seeds are tested without the window.
    size = 1024, 768
    lesson, slide = begin(user, number).file.lesson, present(user, *size)
    for index, step in enumerate([*lesson.steps, *lesson.tries]):
        if index:
            user.key("PgDown") if step.slow_step else press(user, "PgDown")
        assert user.lesson.moment.step.label == step.label and user.message == ""
        if not step.slow_step:
            assert user.snapshot.epoch == user.lesson.moment.until or user.snapshot.stop_reason
            assert slide.caption.text == step.say and not (step.ask and slide.caption.verdict)
            assert slide.caption.verdict.startswith("This time") == bool(user.lesson.moment.step.verdict)
        assert not step.pointer or step.pointer.text in user.tags()
        assert user.window.size().toTuple() == size and user.canvas.isVisible() and not user.window.grab().isNull()


def test_the_gallery_is_one_click_away_and_lessons_follow_each_other(user, monkeypatch):
    monkeypatch.setattr("app.model.evidence.RUNS", 0)  # Only the way through the lessons matters here.

    def choose_the_first(gallery):
        assert gallery.lessons.count() == len(lessons_in(BUILT_IN)) + 4  # with the chapters' headings
        QTest.mouseClick(
            gallery.lessons.viewport(), LEFT, NO_KEYS, gallery.lessons.visualItemRect(gallery.lessons.item(1)).center()
        )

    own = state_of(user.snapshot)
    user.will_answer(choose_the_first)
    user.click(user.window.start_lesson)
    user.set_speed(np.inf)
    lesson = watch(user).file.lesson
    press(user, *["PgDown"] * (len(lesson.steps) + len(lesson.tries)))
    assert user.page.lesson.title.text() == "One move"
    user.click(user.page.lesson.findChild(QToolButton))
    user.wait()
    assert state_of(user.snapshot) == own and user.page.lesson.isHidden()


def test_next_does_nothing_in_the_moment_between_a_lesson_s_end_and_its_card_s_going(user):
    begin(user, 2)
    card = user.page.lesson
    user.model.opened.connect(lambda: QTimer.singleShot(0, card.next.click))
    user.window.opener.open("himmelblau")
    user.wait(lambda: user.lesson is None)
    user.wait()
    assert user.snapshot.problem.name == "himmelblau" and user.page.narration is None


def test_the_arrows_come_one_at_a_time(user):
    begin(user, 2)
    press(user, "PgDown")
    for count in (1, 2, 3):
        press(user, "PgDown")
        assert len(user.marks(Arrows)) == count


def test_the_marked_particle_meets_the_wall(user):
    begin(user, 7)
    press(user, "PgDown", "PgDown")
    free, stopped = (each.swarm.positions[0] for each in user.state.snapshots)
    assert free[0] < -1 and stopped.tolist() == [0, free[1]]


def test_another_sample_keeps_the_objective(user):
    begin(user, 17)
    user.choose_sample("unequal")
    assert user.snapshot.problem.options.objective == "sse"


def test_different_methods_keep_level_in_evaluations_and_are_saved_so(user, tmp_path, pso):
    begin(user, 14)
    user.advance(200)
    user.wait()
    later = user.state.snapshots
    for epoch in (50, 200):
        user.model.send(Seek(epoch))
        user.wait()
        swarm, soma = user.state.snapshots
        assert swarm.epoch == epoch and 0 <= soma.evaluations - swarm.evaluations < 600
    assert state_of(soma) == state_of(later[1])
    user.will_answer(tmp_path / "race.toml")
    user.key("Ctrl+S")
    _, out, err = pso("run", tmp_path / "race.toml", "--json")
    assert (strict_json(out)["versus"]["best_cost"], err) == (soma.best_cost, "")


def test_steering_a_converged_swarm_says_why_nothing_shows(user):
    user.choose_sample("sphere")
    user.advance(150)
    user.wait()
    user.set(w=0.9)
    assert "nothing to act on" in user.page.offer.text.text()
    user.click(user.page.offer.buttons.by_title["Scatter"])
    assert np.ptp(user.snapshot.swarm.positions) > 1 and user.is_playing


def test_a_run_that_is_not_pictured_can_be_steered(user):
    user.choose_sample("sphere")
    user.model.send(ToggleSideBySide())
    user.wait()
    user.model.send(ShowOverlay("only-a", True), EditSide(1))
    user.advance(150)
    user.wait()
    user.set(w=0.9)
    assert len(user.page.picture.canvases) == 1 and "nothing to act on" in user.page.offer.text.text()


def present(user, width=1920, height=1080):
    user.key("F11")
    user.window.resize(width, height)
    breathe(50)
    return user.page.slide


@pytest.mark.parametrize("size", [(1920, 1080), (1024, 768)], ids=str)
def test_a_presentation_is_pictures_and_large_words(user, size):
    begin(user, 5)
    slide = present(user, *size)
    press(user, "PgDown", "Right", "PgDown", "PgDown")
    assert user.window.size().toTuple() == size and not user.panel.isVisible() and not user.transport.isVisible()
    assert slide.caption.verdict.startswith("This time A found the optimum, and B ended")
    font = slide.caption.fitting_font(slide.caption.text, slide.caption.areas()[0], 37)
    assert QFontMetrics(font).height() >= size[1] / 45
    press(user, "PgUp")
    assert user.snapshot.epoch == 18 and slide.timeline.words.endswith("4 of 5")
    user.key("Esc")
    assert user.panel.isVisible() and not user.page.slide.isVisible()


def test_a_blank_screen_waits_and_the_next_key_only_ends_it(user):
    begin(user, 3)
    present(user)
    user.key("B")
    assert user.window.presentation.blank.isVisible()
    press(user, "PgDown")
    assert user.window.presentation.blank.isHidden() and user.lesson.index == 0


def test_explanations_can_be_called_up_outside_a_lesson(user):
    present(user)
    user.advance(5)
    seen = set()
    for _ in range(8):
        user.key("E")
        user.wait()
        user.page.settle()
        seen |= set(user.page.findChild(ExplanationColumn).shown)
    assert seen >= {"trace", "curves", "stability", "topology", "hundred"}


def test_a_lecturer_adds_the_view_as_a_step(user):
    def describe(dialog):
        dialog.say.setText("Look at <b>this</b>.")
        dialog.accept()

    user.advance(7)
    user.wait()
    shown = state_of(user.snapshot)
    user.will_answer(describe)
    user.window.findChild(LessonsMenu).add_step()
    user.window.opener.open(next(preferences.user_folder("lessons").glob("*.toml")))
    user.wait(lambda: user.lesson)
    user.set_speed(np.inf)
    watch(user)
    assert user.page.lesson.say.text() == "Look at <b>this</b>." and state_of(user.snapshot) == shown


def test_any_run_can_be_presented_and_the_mouse_calls_the_controls(user):
    slide, presentation = present(user), user.window.presentation
    for key in ("PgDown", "Right", "Right", "Left"):
        user.key(key)
        user.come_to_rest()
    assert user.snapshot.epoch == 2 and user.page.slide.caption.text.startswith("Exploring") and slide.isVisible()
    assert presentation.controls.isHidden()
    presentation.show_controls()
    user.click(presentation.buttons.by_title["Run"])
    assert user.is_playing


def test_leaving_full_screen_by_the_system_s_button_ends_the_presentation(user):
    user.key("F11")
    assert user.page.slide.isVisible()
    user.window.showNormal()
    breathe(50)
    assert not user.window.appearance.presenting.isChecked() and not user.page.slide.isVisible()
    assert user.window.menuWidget().isVisible() and user.panel.isVisible()


def test_the_controls_stay_legible_when_a_lesson_brings_more_tools(user):
    presentation = user.window.presentation
    present(user, 1280, 720)
    for number in (18, 15):
        begin(user, number)
        presentation.show_controls()
        breathe(50)
        assert all(each.width() >= each.sizeHint().width() for each in presentation.buttons.by_title.values())
        presentation.controls.hide()


def test_the_ten_minute_demonstration(user):
    """As docs/teaching.md gives it."""
    slide = present(user)
    begin(user, 3)
    press(user, "PgDown", "PgDown")
    assert "It gathers in one place in 0 of" in slide.caption.verdict
    slide.slider._rows["w"].slider.setValue(40)
    user.wait(lambda: user.snapshot.settings.w == 0.4)
    user.page.settle()
    assert "overshoots" not in slide.caption.text  # The caption goes when its subject does.
    user.key("Esc")
    user.key("Ctrl+4")
    for point in [(100, 100), (900, 120), (880, 900), (120, 850), (500, 40)]:
        user.stroke(user.workspace.editor.canvas, point)
    user.click(user.workspace.editor.buttons["Solve as tour"])
    user.wait(lambda: user.snapshot.epoch > 0)
    user.stroke(user.canvas, user.dots("city")[0], (400, 400))
    assert user.snapshot.problem.untouched


@pytest.mark.parametrize(
    "broken", ["la la la la\nla la la la", "la la.\nla la la la la la", "la la la la?\nla la. la la"]
)
def test_a_caption_breaks_between_sentences_or_else_in_the_middle(qapp, broken):
    font, text = qapp.font(), broken.replace("\n", " ")
    needed = QFontMetricsF(font).horizontalAdvance(text)
    assert in_two_lines(text, font, needed - 1) == broken
    assert in_two_lines(text, font, needed) == in_two_lines(text, font, needed / 3) == text
