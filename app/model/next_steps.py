"""What is offered when a run has converged, finished or exploded, and the commands behind those offers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from app.model import readout
from app.model.commands.command import Command, state_of
from app.model.commands.playing import Play, Seek
from app.model.commands.starting import Init, SetOption
from app.model.commands.steering import Choose, MakeTouch, PinSeed
from app.model.commands.table import ForgetGivenNumbers
from app.model.condition import Condition, State, spread_of
from app.model.tab import Steps, Tab
from psocore.core.common_settings import Weights
from psocore.core.touch import Scatter

_TOO_CLOSE_TO_SEE = 0.03  # This is a fraction of the diagonal of the search space.
_LONGEST_EXERCISE = 8  # Nobody works more epochs than this by hand.
_EARLIEST_DOUBT = 40  # Before this epoch, the best position may be on a bound only for a short time.


class Offer(NamedTuple):
    title: str
    help: str
    commands: tuple[Command, ...]


def _on_each_side(tab: Tab, edit: Callable[[int], Choose]) -> Steps:
    edited = tab.controls.side
    try:
        for side in range(len(tab.choices.sides)):
            tab.controls = tab.controls._replace(side=side)
            yield from edit(side).run(tab)
    finally:
        tab.controls = tab.controls._replace(side=edited)


@dataclass(frozen=True)
class DoubleTheEpochs(Command):
    def run(self, tab: Tab) -> Steps:
        def doubled(side: int) -> Choose:
            limit = tab.choices.settings(state_of(tab).problem, side).max_epochs
            return Choose({"max_epochs": min(10**9, max(10, 2 * limit))})

        return _on_each_side(tab, doubled)


@dataclass(frozen=True)
class CalmDown(Command):
    def run(self, tab: Tab) -> Steps:
        yield from _on_each_side(tab, lambda side: Choose({}, forgetting=tuple(Weights.parameters())))
        return Init(same_seed=True, play=True) if state_of(tab).stopped else None


@dataclass(frozen=True)
class SteerOnSlide(Command):
    """Changes a setting from a slide. A gathered or exploded swarm would not show the effect, so it is scattered."""

    name: str
    value: Any

    def run(self, tab: Tab) -> Steps:
        tab.controls = tab.controls._replace(side=0)
        yield from Choose({self.name: self.value}).run(tab)
        state = state_of(tab)
        if readout.conditions(state)[0].state is State.EXPLODING or spread_of(state.snapshots[0]) < _TOO_CLOSE_TO_SEE:
            yield from MakeTouch(Scatter(), 0).run(tab)
        tab.play()


_NEW_SEED = Offer("New seed", "Start again with other random numbers.", (PinSeed(None), Init(play=True)))
_CALM = Offer("Calm it down", "Go back to the usual weights.", (CalmDown(),))
_SCATTER = Offer(
    "Scatter",
    "Move the particles to random positions and continue. The best result so far is kept.",
    (MakeTouch(Scatter()), Play()),
)
_RANDOM_SWARM = Offer(
    "Random swarm", "Forget the given numbers, and run an ordinary swarm.", (ForgetGivenNumbers(), Play())
)
_REPLAY = Offer("Replay", "Rewind to the start, and run.", (Seek(0), Play()))
_PROLONG = Offer("Go on", "Allow twice as many epochs.", (DoubleTheEpochs(), Play()))
_GO_ON = Offer("Go on", "Continue the run without any change.", (Play(),))


def next_steps(tab: Tab, conditions: list[Condition]) -> tuple[str, list[Offer]]:
    """Returns a sentence and the buttons to offer with it. Both are empty if there is nothing to suggest."""
    state, paused_at = state_of(tab), tab.paused_on_convergence
    if tab.mode.is_guided:
        return "", []
    if any(each.state is State.EXPLODING for each in conditions):
        return "Lower w, or c₁ and c₂, until the swarm can settle.", [_CALM, _NEW_SEED]
    if tab.was_steered_too_late and conditions[tab.controls.side].has_converged and not state.stopped:
        return "The swarm has converged, so the new settings have nothing to act on.", [_SCATTER, _NEW_SEED]
    first = state.snapshots[0]
    has_fixed_numbers = any(tab.choices.sides[tab.controls.side].get(name) for name in ("r1", "r2"))
    if has_fixed_numbers and first.epoch >= _LONGEST_EXERCISE:
        return "r₁ and r₂ are fixed, as in a worked example, so the swarm may miss the optimum.", [_RANDOM_SWARM]
    if "bounds" in first.doubts and (first.stop_reason or first.epoch >= _EARLIEST_DOUBT):
        commands = *(SetOption(*each) for each in first.problem.wider().items()), Play()
        wider = Offer("Widen the bounds", "Search ten times as far, where no range was given.", commands)
        return "No range was given there. Better points may lie beyond it.", [wider]
    if tab.controls.playing:
        return "", []
    if state.stopped:
        can_go_on = all(each.stop_reason == "epochs" for each in state.snapshots)
        return "This run is over.", [_NEW_SEED, _REPLAY, *([_PROLONG] if can_go_on else [])]
    if paused_at and (paused_at.epoch, paused_at.touch_count) == (state.epoch, state.touch_count):
        return "Paused: the swarm has converged.", [_SCATTER, _NEW_SEED, _GO_ON]
    return "", []
