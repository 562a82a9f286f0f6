"""Commands that start new runs."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from app.model.choices import Choices
from app.model.commands.command import Command, state_of
from app.model.commands.playing import Move
from app.model.controls import Controls
from app.model.mode import OwnRun, Watching
from app.model.run_state import RunState
from app.model.tab import Steps, Tab, Work
from app.model.worked_example import GIVEN, without_stray_numbers
from psocore.core.choosing import settings_used
from psocore.core.name_clashes import without
from psocore.core.problem import Problem
from psocore.files.scenario import Scenario
from psocore.files.sources import open_problem
from psocore.support.errors import InputError

Then = Callable[[], object] | None  # This function is called if the command succeeds.


@dataclass(frozen=True, kw_only=True)
class StartRuns(Command):
    """The base class of the commands that pause the tab and start new runs. If `play` is set, the new runs play."""

    play: bool = False
    then: Then = None
    starts_anew = True

    def start(self, tab: Tab) -> Steps:
        raise NotImplementedError

    def run(self, tab: Tab) -> Steps:
        tab.pause()
        yield from self.start(tab)
        if self.play:
            tab.play()
        tab.notify(self.then)

    def preview(self, controls: Controls, state: RunState | None) -> Controls:
        return controls.with_playing(self.play)


def own_controls(tab: Tab) -> Controls:
    """Returns the controls of the user's own run. The next run starts from these controls."""
    if saved := tab.saved:
        return saved.controls
    return tab.controls if isinstance(tab.mode, OwnRun) else Controls()


def controls_behind(scenario: Scenario, controls: Controls) -> Controls:
    choices = Choices.behind(scenario.problem, [plan.settings for plan in scenario.plans])
    return controls._replace(choices=choices, side=0)


@dataclass(frozen=True)
class Init(StartRuns):
    same_seed: bool = False

    def start(self, tab: Tab) -> Steps:
        return tab.restart(tab.choices, state_of(tab).problem, self.same_seed)


@dataclass(frozen=True)
class Open(StartRuns):
    """Opens a problem with the given `choices`, or with the user's own settings if `choices` is None."""

    make: Callable[[], Problem]  # This is called in the background.
    choices: Choices | None = None
    needs_a_run = False

    def start(self, tab: Tab) -> Steps:
        controls = own_controls(tab)
        problem = yield Work("Opening", lambda _: self.make())
        own = controls.choices._replace(sides=tuple(map(without_stray_numbers, controls.choices.sides)))
        if "table" not in controls.display.overlays:  # A worked example must not live on where nobody can see it.
            own = own._replace(sides=tuple(without(values, GIVEN) for values in own.sides))
        choices = (self.choices or own).fitted_to(problem)._replace(waiting=frozenset())
        yield from tab.start(choices.scenario(problem), controls._replace(choices=choices), OwnRun())
        tab.notify(tab.opened.emit)


@dataclass(frozen=True)
class OpenScenario(StartRuns):
    scenario: Scenario
    needs_a_run = False

    def start(self, tab: Tab) -> Steps:
        yield from tab.start(self.scenario, controls_behind(self.scenario, own_controls(tab)), OwnRun())
        tab.notify(tab.opened.emit)


@dataclass(frozen=True)
class Watch(StartRuns):
    """Show a run that is not the user's own."""

    scenario: Scenario
    needs_a_run = False
    starts_anew = False  # The user's own run is saved first, so earlier moves must not be skipped.

    def start(self, tab: Tab) -> Steps:
        yield from tab.start(self.scenario, controls_behind(self.scenario, own_controls(tab)), Watching(tab.saved))
        tab.notify(tab.opened.emit)


@dataclass(frozen=True)
class WatchSeed(StartRuns):
    """Repeats one of the hundred runs.

    If a setting follows a schedule, the run needs the same number of epochs as well as the same seed.
    """

    seed: int
    epochs: int

    def start(self, tab: Tab) -> Steps:
        problem, choices = state_of(tab).problem, tab.choices._replace(seed=self.seed)
        if "schedule" in settings_used(problem, choices.settings(problem, 0).changed(max_evaluations=1)):
            choices = choices.with_side(0, choices.sides[0] | {"max_epochs": self.epochs})
        return tab.restart(choices, problem)


@dataclass(frozen=True)
class SetOption(Command):
    """Change an option of the problem, and start again from the same seed."""

    name: str
    value: Any
    starts_anew = True

    def run(self, tab: Tab) -> Steps:
        problem = state_of(tab).problem
        changed = yield Work("Opening", lambda _: problem.with_options(**{self.name: self.value}))
        yield from tab.restart(tab.choices, changed)


@dataclass(frozen=True)
class UndoTouches(Command):
    """Start again on the problem as it was before it was altered."""

    starts_anew = True

    def run(self, tab: Tab) -> Steps:
        problem = state_of(tab).problem
        return tab.restart(tab.choices, problem.untouched or problem)


@dataclass(frozen=True)
class Reload(Command):
    """Starts again from the same seed, with the current code of a plug-in."""

    then: Then = None
    starts_anew = True

    def run(self, tab: Tab) -> Steps:
        problem = state_of(tab).problem
        yield from tab.restart(tab.choices, (yield Work("Opening", lambda _: _reopened(problem))))
        tab.notify(self.then)


def _reopened(problem: Problem) -> Problem:
    """Opens a plug-in's problem again. Options that the user has set are kept if the function still has them."""
    if problem.code is None:
        return problem
    fresh, values = open_problem(problem.kind, problem.name), problem.option_values()
    changed = [name for name, each in problem.options_used().items() if values[name] != each.default]
    return fresh.with_options(**{name: values[name] for name in changed if name in fresh.options_used()})


@dataclass(frozen=True)
class ToggleSideBySide(Command):
    """Opens or closes run B.

    Run B starts as a copy of run A, and both start again. When B is closed, A stays at its epoch.
    """

    def run(self, tab: Tab) -> Steps:
        choices, first = tab.choices, tab.choices.sides[0]
        if len(choices.sides) == 1:
            tab.pause()
            yield from tab.restart(choices._replace(sides=(first, dict(first))), state_of(tab).problem)
            tab.controls = tab.controls._replace(side=1)
        else:
            yield from tab.work(lambda runs: runs.keep_first(), evaluates=False)
            waiting = frozenset(edit for edit in choices.waiting if edit[0] == 0)
            tab.controls = tab.controls._replace(choices=choices._replace(sides=(first,), waiting=waiting), side=0)


@dataclass(frozen=True)
class BackToOwnRun(Command):
    """Returns to the user's own run from a lesson, or from a run of an experiment."""

    def run(self, tab: Tab) -> Steps:
        if isinstance(tab.mode, OwnRun):
            return None
        tab.pause()
        if tab.mode.saved is None:
            return Restore()
        yield from tab.start(tab.mode.saved.scenario, tab.mode.saved.controls, OwnRun())
        tab.notify(tab.opened.emit)
        return None


@dataclass(frozen=True)
class Restore(Command):
    """Bring back the work that was on the tab when the program last ended, or else open the first sample."""

    path: Path | None = None  # If this is set, the work is read from this file, in which it was set aside.
    needs_a_run = False

    def run(self, tab: Tab) -> Steps:
        try:
            scenario, controls = yield Work("Opening", lambda _: tab.file.load(self.path))
            yield from tab.start(scenario._replace(epoch=0, own_epochs=(None, None)), controls, OwnRun())
        except InputError as error:
            tab.notify(tab.not_restored.emit, str(error), self.path or tab.file.set_aside())
            scenario, controls = tab.file.first_sample()
            yield from tab.start(scenario, controls, OwnRun())
        finally:
            tab.file.end_loading()
        return Replay(scenario)


@dataclass(frozen=True)
class Replay(Move):
    """Runs up to the saved epoch. The swarm is shown meanwhile, and after Cancel it stays at epoch 0."""

    scenario: Scenario

    def run(self, tab: Tab) -> Steps:
        if self.scenario.epoch:
            yield from tab.work(lambda runs: runs.replay(self.scenario), may_be_long=True)
        drifts = map(self.scenario.drift, range(2), state_of(tab).snapshots)
        tab.notify(tab.restored.emit, " ".join(filter(None, drifts)))
