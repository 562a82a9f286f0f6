"""Commands that move a run through its epochs."""

from dataclasses import dataclass

from app.model import readout
from app.model.commands.command import Command, state_of
from app.model.controls import Controls
from app.model.playback import GLIDES_UP_TO, STEP_SECONDS
from app.model.run_state import Runs, RunState
from app.model.slow_step import phases_of
from app.model.tab import Steps, Tab
from psocore.support.errors import InputError

_BUDGET_SECONDS = 0.015
# Playback does not pause for convergence before this epoch. A tiny problem is solved at once, but is still worth
# watching for a while.
_EARLIEST_PAUSE = 30


@dataclass(frozen=True)
class Play(Command):
    def run(self, tab: Tab) -> None:
        tab.play()

    def preview(self, controls: Controls, state: RunState | None) -> Controls:
        return controls.with_playing(True)


@dataclass(frozen=True)
class Pause(Command):
    def preview(self, controls: Controls, state: RunState | None) -> Controls:
        return controls.with_playing(False)


@dataclass(frozen=True)
class PlayOrPause(Command):
    """Switches between playing and pausing. During a slow step, it pauses or continues that step instead."""

    def run(self, tab: Tab) -> None:
        if tab.playback.instant.phase:
            tab.playback.hold_or_release()
        elif tab.controls.playing:
            tab.pause()
        else:
            tab.play()

    def preview(self, controls: Controls, state: RunState | None) -> Controls:
        return controls.with_playing(not controls.playing)


@dataclass(frozen=True)
class SetSpeed(Command):
    speed: float
    needs_a_run = False

    def preview(self, controls: Controls, state: RunState | None) -> Controls:
        return controls._replace(speed=self.speed)

    def merged(self, later: Command) -> Command | None:
        return later if isinstance(later, SetSpeed) else None


class Move(Command):
    """The base class of the commands that go to another epoch.

    A new run starts from the settings and the problem of the current epoch. So a move matters to the next run if it can
    pass an epoch at which these were changed.
    """

    only_moves = True

    def preview(self, controls: Controls, state: RunState | None) -> Controls:
        return controls.with_playing(False)

    def matters_to_next_run(self, state: RunState) -> bool:
        return any(epoch > self.earliest_epoch(state) for epoch in (*state.change_epochs, *state.touch_epochs))

    def earliest_epoch(self, state: RunState) -> int:
        return min(snapshot.epoch for snapshot in state.snapshots)


@dataclass(frozen=True)
class Advance(Move):
    """Computes as many of the due epochs as fit into one frame. The clock sends this command while the tab plays."""

    epochs: float

    def run(self, tab: Tab) -> Steps:
        before, stop, speed = state_of(tab), tab.stop_epoch, tab.controls.speed

        def advance(runs: Runs) -> None:
            runs.advance(min(self.epochs, stop - before.epoch), _BUDGET_SECONDS * (1 if runs.are_quick else 10))

        try:
            yield from tab.work(advance)
        except InputError:
            tab.controls = tab.controls._replace(playing=False)
            raise
        state, is_watched = state_of(tab), speed <= GLIDES_UP_TO
        tab.playback.show_move(1 / speed if is_watched and state.epoch > before.epoch else 0)
        tab.was_steered_too_late = tab.was_steered_too_late and _has_converged(state)
        if is_watched and _should_pause(tab, before, state):
            tab.paused_on_convergence = state
        if state.stopped or state.epoch >= stop or tab.paused_on_convergence is state:
            tab.controls = tab.controls._replace(playing=False)

    def preview(self, controls: Controls, state: RunState | None) -> Controls:
        return controls


def _should_pause(tab: Tab, before: RunState, state: RunState) -> bool:
    """Returns whether playback should pause because the swarm has just converged.

    It pauses at the first convergence, and once more after each touch. The pause does not change any result.
    """
    earlier = tab.paused_on_convergence
    if tab.mode.is_guided or state.epoch < _EARLIEST_PAUSE or (earlier and earlier.touch_count == state.touch_count):
        return False
    return _has_converged(state) and (before.epoch < _EARLIEST_PAUSE or not _has_converged(before))


def _has_converged(state: RunState) -> bool:
    each = zip(readout.conditions(state), state.snapshots, strict=True)
    return all(condition.has_converged or snapshot.stop_reason for condition, snapshot in each)


@dataclass(frozen=True)
class StepForward(Move):
    """Goes forward by one epoch. During a slow step, it goes to the next phase instead."""

    slowly: bool = False

    def run(self, tab: Tab) -> Steps:
        tab.pause()
        if tab.playback.instant.phase:
            tab.playback.turn_phase(1)
        elif not state_of(tab).stopped:
            yield from tab.work(lambda runs: runs.advance(1, 0))
            phases = phases_of(state_of(tab), tab.controls) if self.slowly else ()
            tab.playback.show_move(STEP_SECONDS, phases)


@dataclass(frozen=True)
class Seek(Move):
    """Go to an epoch that has been reached before."""

    epoch: int

    def run(self, tab: Tab) -> Steps:
        tab.pause()
        tab.playback.show_move()
        epoch = max(0, min(self.epoch, state_of(tab).furthest))
        yield from tab.work(lambda runs: runs.seek(epoch), may_be_long=True)

    def merged(self, later: Command) -> Command | None:
        return later if isinstance(later, Seek) else None

    def earliest_epoch(self, state: RunState) -> int:
        return 0


@dataclass(frozen=True)
class StepBack(Move):
    """Goes back by one epoch. During a slow step, it goes to the previous phase instead."""

    def run(self, tab: Tab) -> Steps:
        if tab.playback.instant.phase:
            tab.playback.turn_phase(-1)
        else:
            yield from Seek(state_of(tab).epoch - 1).run(tab)

    def earliest_epoch(self, state: RunState) -> int:
        return 0


@dataclass(frozen=True)
class LookAhead(Command):
    """Computes the next move for the inspector.

    This is a separate command, so that the swarm is still shown if the velocity rule fails.
    """

    only_moves = True

    def run(self, tab: Tab) -> Steps:
        try:
            yield from tab.work(lambda runs: None)
        except InputError:
            tab.state = state_of(tab)._replace(has_looked_ahead=True)  # Otherwise it would be tried again for ever.
            raise

    def matters_to_next_run(self, state: RunState) -> bool:
        return False
