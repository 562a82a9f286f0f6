"""The QTimer that drives a session: each tick steps as far as the speed asks, within a time budget."""

import math
import time

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from app.model.display import PHASES, Instant
from app.run_tab.session import Session

FASTEST = math.inf
_FRAME_MILLISECONDS = 16
_GLIDES_UP_TO = 20  # epochs a second
_STEP_SECONDS = 0.3
_PHASE_SECONDS = 1.6
_BUDGET_SECONDS = 0.015


class Playback(QObject):
    """A move is computed first and shown afterwards, so `instant` always refers to the last move."""

    playing_changed = Signal()
    toggled = Signal()  # by the user
    instant_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.speed = 3.0  # epochs a second
        self.playing = False
        self.wants_to_play = False  # stays true when a failure or the run's end stops it
        self.instant = Instant()
        self._asked: float | None = None  # while waiting for a move: the seconds it is to be shown over
        self._showing = 0.0  # the same, once it has come
        self._in_phases = False
        self._until = math.inf
        self._hold_after: float | None = None  # in a slow step: the seconds into it at which to wait for a key
        self._since = self._held_at = time.perf_counter()
        self._timer = QTimer(self, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        session.frame_changed.connect(self._moved)  # before any view, which then finds the instant ready
        session.started.connect(self._forget_move)
        session.interrupted.connect(self._give_up)
        self._epoch = 0

    @property
    def active(self) -> bool:
        return self._timer.isActive()

    @property
    def at_watching_speed(self) -> bool:
        return self.playing and self.speed <= _GLIDES_UP_TO

    @property
    def flat_out(self) -> bool:
        return self.playing and self.speed == FASTEST

    def toggle(self) -> None:
        self.toggled.emit()
        if self.instant.phase is not None:
            self._hold_or_release()
        elif self.playing:
            self.pause()
        else:
            self.play()

    def play(self, until: float = math.inf) -> None:
        """It pauses by itself at the epoch `until`."""
        if not self._has_ended():
            self._until = until
            self._since, self._showing = time.perf_counter() - 1 / self.speed, 0.0
            self.wants_to_play = True
            self._set_playing(True)

    def pause(self) -> None:
        self.wants_to_play = False
        self._set_playing(False)

    def step(self, in_phases: bool = False) -> None:
        """Within a slow step, it goes on to the next phase."""
        if self.instant.phase is not None:
            self._turn_phase(1)
            return
        self.pause()
        self._hold_after = None
        if not self._has_ended():
            self._asked, self._in_phases = (_PHASE_SECONDS * len(PHASES) if in_phases else _STEP_SECONDS, in_phases)
            self._session.runner.advance(1, 0)

    def step_back(self) -> None:
        if self.instant.phase is not None:
            self._turn_phase(-1)
        elif self._session.frame is not None:
            self.seek(self._session.frame.epoch - 1)

    def _turn_phase(self, by: int) -> None:
        """Play the next or the last phase, and wait at its end."""
        assert self.instant.phase is not None
        index = max(0, PHASES.index(self.instant.phase) + by)
        self._since, self._hold_after = time.perf_counter() - index * _PHASE_SECONDS, (index + 0.99) * _PHASE_SECONDS
        self.instant = self._instant_after((index + 0.001) * _PHASE_SECONDS)
        self._timer.start(_FRAME_MILLISECONDS)
        self.instant_changed.emit()

    def seek(self, epoch: int) -> None:
        self.pause()
        self._forget_move()
        self._session.runner.seek(epoch)

    def _hold_or_release(self) -> None:
        """A slow step can be held at any moment, to talk about it."""
        now = time.perf_counter()
        if self.active:
            self._timer.stop()
            self._held_at = now
        else:
            self._since, self._hold_after = self._since + now - self._held_at, None
            self._timer.start(_FRAME_MILLISECONDS)

    def _has_ended(self) -> bool:
        return self._session.frame is not None and self._session.frame.stopped and not self._session.runner.busy

    def _set_playing(self, playing: bool) -> None:
        if playing != self.playing:
            self.playing, self._in_phases = playing, False
            self._timer.start(_FRAME_MILLISECONDS)  # even on pausing: a glide under way is finished
            self.playing_changed.emit()

    def _give_up(self) -> None:
        self._asked = None
        self._set_playing(False)

    def _forget_move(self) -> None:
        self._asked, self._showing, self.instant = None, 0.0, Instant()

    def _moved(self) -> None:
        frame = self._session.frame
        assert frame is not None
        if self._asked is not None and frame.epoch != self._epoch:
            self._showing, self._asked = self._asked, None
            if self._showing:
                self._since = time.perf_counter()
                self._timer.start(_FRAME_MILLISECONDS)
            self.instant = self._instant_after(0)
        self._epoch = frame.epoch
        if frame.epoch >= self._until and self.playing:
            self.pause()
        if frame.stopped and not self._session.runner.busy:
            self._set_playing(False)
        self._set_pace()

    def _instant_after(self, seconds: float) -> Instant:
        if seconds >= self._showing:
            return Instant()
        if not self._in_phases:
            return Instant(seconds / self._showing)
        phase, progress = divmod(seconds / self._showing * len(PHASES), 1)
        return Instant(min(1, 1.3 * progress), PHASES[int(phase)])  # each ends with a short rest

    def _tick(self) -> None:
        now = time.perf_counter()
        if self.instant.phase and self._hold_after is not None and now - self._since >= self._hold_after:
            self._since, self._held_at = now - self._hold_after, now
            self._timer.stop()
        if self.playing:
            self._showing = min(self._showing, 1 / self.speed)
        due = (now - self._since) * self.speed if self.speed < FASTEST else FASTEST
        if self.playing and due >= 1 and not self._session.runner.busy:
            self._go_on(due, now)
        elif (instant := self._instant_after(now - self._since)) != self.instant:
            self.instant = instant
            self.instant_changed.emit()
        elif not self.playing and instant == Instant():
            self._timer.stop()
        self._set_pace()

    def _set_pace(self) -> None:
        interval = 0 if self.flat_out and not self._session.runner.busy else _FRAME_MILLISECONDS
        if self.active and self._timer.interval() != interval:
            self._timer.start(interval)

    def _go_on(self, due: float, now: float) -> None:
        gliding = self.speed <= _GLIDES_UP_TO
        self._since = now if self.flat_out else now - due % 1 / self.speed
        self._asked = 1 / self.speed if gliding else 0.0
        epochs = 1 if gliding else due if self.flat_out else math.floor(due)
        self._session.runner.advance(min(epochs, self._until - self._epoch), _BUDGET_SECONDS)
