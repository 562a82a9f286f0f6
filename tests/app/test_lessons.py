"""Every step and every "Try this" of every lesson, and the presentation, in the real window."""

import numpy as np
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFontMetrics
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolButton

from app.canvas.labels import Tag
from app.canvas.marks import Arrows
from app.model.commands.playing import Seek
from psocore.lessons.lesson import BUILT_IN, lesson_titles
from psocore.support.wording import short
from tests.app.user import LEFT, NO_KEYS, breathe
from tests.helpers import state_of, strict_json

ON_THE_LAST_PICTURE = {  # labels, for each side
    "01": ["cognitive"],
    "02": ["20 of 20 here: the optimum", "outside the bounds"],
    "03": ["", "20 of 20 here"],
    "04": ["30 of 30 here: not the optimum", "here: the optimum"],
    "05": ["outside the bounds", "here: the optimum"],
    "06": ["5 of 5 here: not the optimum", "of 40 here: the optimum"],
    "07": ["here: an optimum", "here: an optimum"],
    "11": ["of 10 variables in a wrong valley"],
    "12": ["20 of 20 here: not the optimum", "20 of 20 here: the optimum"],
    "13": ["here: not the optimum", "here: the optimum"],
    "14": ["nearest to school"],
    "16": ["stale memory", "the optimum"],
    "17": ["wants 1, gets 1.00"],
}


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


@pytest.mark.parametrize("number", [path.name[:2] for path in lesson_titles(BUILT_IN)])
def test_a_lesson_from_its_first_step_to_its_last_thing_to_try(user, number):
    lesson, card = begin(user, number).file.lesson, user.page.lesson
    steps = lesson.steps
    assert sum(step.ask for step in steps) == 1 and steps[-1].verdict and lesson.tries
    for index, step in enumerate(steps):
        assert (card.say.text(), card.place.text()) == (step.say, f"{index + 1} of {len(steps)}")
        assert user.snapshot.epoch == user.lesson.moment.until or user.snapshot.stop_reason
        assert not step.pointer or step.pointer.text in user.tags()
        if step is not steps[-1]:
            assert not card.verdict.text().strip() and bool(card.offers.by_title) == step.ask
            user.click(next(iter(card.offers.by_title.values())) if step.ask else card.next)
            watch(user)
    assert (
        card.verdict.text().startswith("This time")
        and "10 runs" in card.verdict.text()
        and " You " in card.verdict.text()
    )
    for canvas, wanted in zip(user.page.picture.canvases, ON_THE_LAST_PICTURE.get(number, ()), strict=False):
        assert wanted in "; ".join(mark.text for mark in canvas.marks() if isinstance(mark, Tag))
    for step in lesson.tries:
        before = user.snapshot
        user.click(card.offers.by_title[step.label])
        if step.slow_step:
            assert user.model.instant.phase
            continue
        watch(user)
        snapshot = user.state.snapshots[step.side or 0]
        assert card.say.text() == step.say and card.verdict.text().startswith("This time") and user.message == ""
        assert user.snapshot is not before and all(
            getattr(snapshot.settings, name) == value for name, value in step.values.items()
        )
        assert step.verdict or steps[-1].verdict != "best" or short(snapshot.best_cost) in card.verdict.text()


def test_the_gallery_is_one_click_away_and_lessons_follow_each_other(user):
    def choose_the_third(gallery):
        assert gallery.lessons.count() == len(lesson_titles(BUILT_IN))
        QTest.mouseClick(
            gallery.lessons.viewport(), LEFT, NO_KEYS, gallery.lessons.visualItemRect(gallery.lessons.item(2)).center()
        )

    own = state_of(user.snapshot)
    user.will_answer(choose_the_third)
    user.click(user.window.start_lesson)
    user.set_speed(np.inf)
    press(user, *["PgDown"] * 3)
    assert user.page.lesson.title.text() == "Premature convergence"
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


def test_the_first_arrows_lie_apart(user):
    begin(user, 1)
    press(user, "PgDown", "PgDown")
    ways = np.array(
        [
            (np.diff(user.canvas.projection.to_pixels(np.vstack(each[1:3])), axis=0) @ (1, 1j))[0]
            for each in user.marks(Arrows)
        ]
    )
    assert len(ways) == 3 and abs(ways).min() > 40 and (abs(np.angle(ways[1:] / ways[:-1])) < 2.5).all()


def test_another_sample_keeps_the_objective(user):
    begin(user, 10)
    user.choose_sample("unequal")
    assert user.snapshot.problem.options.objective == "sse"


def test_different_methods_keep_level_in_evaluations_and_are_saved_so(user, tmp_path, pso):
    begin(user, 11)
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


def present(user, width=1920, height=1080):
    user.key("F11")
    user.window.resize(width, height)
    breathe(50)
    return user.page.slide


@pytest.mark.parametrize("size", [(1920, 1080), (1280, 720), (1024, 768)], ids=str)
def test_a_presentation_is_pictures_and_large_words(user, size):
    begin(user, 4)
    slide = present(user, *size)
    press(user, "PgDown", "Right", "PgDown")
    maps = [canvas.projection.rect_of(canvas.view.extent()) for canvas in user.page.picture.canvases]
    assert sum(each.width() * each.height() for each in maps) >= 0.5 * size[0] * size[1]
    assert user.window.size().toTuple() == size and not user.panel.isVisible() and not user.transport.isVisible()
    assert user.page.slide.caption.verdict.startswith("This time A ended 118 above") and slide.timeline.words.endswith(
        "4 of 4"
    )
    assert slide.caption.text == "A swarm that has gathered can no longer change its mind."
    if size[1] == 1080:
        scale = user.view.scale(user.canvas.projection)
        assert scale * user.marks(label="particle")[0].style.size >= 20
        assert QFontMetrics(slide.caption.fitting_font()).ascent() >= 30
    press(user, "PgUp")
    assert user.snapshot.epoch == 25 and user.page.slide.timeline.words.endswith("3 of 4")
    user.key("Esc")
    assert user.panel.isVisible() and not user.page.slide.isVisible()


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
    for number in (15, 19):
        begin(user, number)
        presentation.show_controls()
        breathe(50)
        assert all(each.width() >= each.sizeHint().width() for each in presentation.buttons.by_title.values())
        presentation.controls.hide()


def test_the_ten_minute_demonstration(user):
    """As docs/teaching.md gives it."""
    slide = present(user)
    begin(user, 1)
    press(user, "PgDown", "PgDown")
    user.click(user.page.slide.offers.by_title["In slow motion"])
    assert user.page.slide.caption.text.startswith("1 of 5")
    press(user, "PgDown")
    user.set_speed(np.inf)
    press(user, "PgDown", "PgDown")
    assert user.page.slide.caption.verdict.startswith("This time A settled, and B flew apart")
    user.set_speed(5)
    slide.slider._rows["w"].slider.setValue(110)
    user.wait(lambda: user.snapshot.epoch > 27)
    assert user.snapshot.settings.w == 1.1 and np.ptp(user.snapshot.swarm.positions) > 5
    for number, steps, answer in ((4, 3, "ended 118 above"), (12, 3, "B succeeds more often")):
        begin(user, number)
        press(user, *["PgDown"] * steps)
        assert answer in user.page.slide.caption.verdict
    user.key("Esc")
    user.key("Ctrl+4")
    for point in [(100, 100), (900, 120), (880, 900), (120, 850), (500, 40)]:
        user.stroke(user.workspace.editor.canvas, point)
    user.click(user.workspace.editor.buttons["Solve as tour"])
    user.wait(lambda: user.snapshot.epoch > 0)
    user.stroke(user.canvas, user.dots("city")[0], (400, 400))
    assert user.snapshot.problem.untouched
