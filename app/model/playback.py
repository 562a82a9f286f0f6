"""The passing of time on a tab: when the next epoch is due, and how much of the last move has been shown."""

import math
from bisect import bisect_left

from app.model.display import Instant, Phase

FASTEST = math.inf
SPEEDS = (1, 1.5, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 40, 60, 100, 150, 250, 400, 600, 1000, 2000, FASTEST)
FRAME_SECONDS = 0.016
GLIDES_UP_TO = 20  # Up to this many epochs a second, the particles move smoothly between positions.
STEP_SECONDS = 0.3
_PHASE_SECONDS = 1.6


def describe_speed(speed: float) -> str:
    return "fastest" if speed == FASTEST else f"{speed:g} / s"


def nearest_speed(speed: float, shift: int = 0) -> int:
    """Returns the index of this speed in `SPEEDS`, moved by `shift` places and kept within the list."""
    return max(0, min(bisect_left(SPEEDS, speed) + shift, len(SPEEDS) - 1))


class Playback:
    """A move is computed first and shown afterwards, so `instant` always refers to the last move."""

    def __init__(self) -> None:
        self._phases: tuple[Phase, ...] = ()  # This is empty except during a slow step.
        self._duration = self._elapsed = 0.0
        self._hold_at = math.inf  # A slow step waits for a key after this many seconds.
        self._epochs_due = 0.0
        self._last_tick: float | None = None

    @property
    def instant(self) -> Instant:
        if self._elapsed >= self._duration:
            return Instant()
        if not self._phases:
            return Instant(self._elapsed / self._duration)
        index, progress = divmod(self._elapsed / self._duration * len(self._phases), 1)
        return Instant(min(1, 1.3 * progress), self._phases[int(index)])  # each phase ends with a short rest

    @property
    def is_animating(self) -> bool:
        return self._elapsed < min(self._duration, self._hold_at)

    def show_move(self, seconds: float = 0.0, phases: tuple[Phase, ...] = ()) -> None:
        """Shows the last move over `seconds`, or phase by phase. If neither is given, it is shown as finished."""
        self._phases, self._duration = phases, _PHASE_SECONDS * len(phases) or seconds
        self._elapsed, self._hold_at = 0.0, math.inf
        if self._duration:
            self._last_tick = None

    def begin(self) -> None:
        """Starts the playback, with the first epoch due at once."""
        self.show_move()
        self._epochs_due, self._last_tick = 1.0, None

    def turn_phase(self, by: int) -> None:
        """Play the next or the previous phase of a slow step, and wait at its end."""
        index = max(0, int(self._elapsed / _PHASE_SECONDS) + by)
        self._elapsed, self._hold_at = (index + 0.001) * _PHASE_SECONDS, (index + 0.99) * _PHASE_SECONDS
        self._last_tick = None

    def hold_or_release(self) -> None:
        """Pauses or continues a slow step, so that a teacher can talk about any moment of it."""
        self._hold_at, self._last_tick = self._elapsed if self.is_animating else math.inf, None

    def tick(self, now: float, speed: float) -> float:
        """Returns how many epochs are due. `speed` is 0 while paused."""
        # Time spent waiting is not counted.
        seconds = FRAME_SECONDS if self._last_tick is None else now - self._last_tick
        self._last_tick, self._elapsed = now, min(self._elapsed + seconds, self._hold_at)
        if speed in (0, FASTEST):
            return speed
        self._duration = min(self._duration, 1 / speed)
        epochs, self._epochs_due = divmod(self._epochs_due + seconds * speed, 1)
        return min(epochs, 1) if speed <= GLIDES_UP_TO else epochs
