"""Commands that change the settings, touch the swarm, or choose what is drawn."""

from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from app.model import readout
from app.model.choices import Choices, Values, with_values
from app.model.commands.command import Command, state_of
from app.model.controls import Controls
from app.model.run_state import Runs, RunState
from app.model.tab import Steps, Tab
from psocore.core.choosing import check_fit, settings_used
from psocore.core.common_settings import StopRules
from psocore.core.problem import Problem
from psocore.core.settings import all_settings
from psocore.core.touch import Touch
from psocore.files.reader import Document
from psocore.files.text import about
from psocore.problems.tours.problem import TourProblem
from psocore.support.errors import InputError


class Edit(Command):
    """The base class of the commands that change settings.

    The edit is applied to the current run if all the changed settings can change while running. Otherwise the whole
    edit waits for Init. If the run has no progress to lose, it starts again with the new settings instead.
    """

    def edited(self, choices: Choices, side: int, problem: Problem) -> Choices:
        raise NotImplementedError

    def preview(self, controls: Controls, state: RunState | None) -> Controls:
        with suppress(InputError):
            return self._apply(controls, state)[0] if state else controls
        return controls

    def run(self, tab: Tab) -> Steps:
        state, side = state_of(tab), tab.controls.side
        tab.controls, names = self._apply(tab.controls, state)
        tab.notify(tab.accepted.emit)
        choices, problem, actual = tab.controls.choices, state.problem, state.snapshots[side].settings
        wanted = choices.settings(problem, side)
        names = [name for name in names if name != "seed"]
        live = names if all(wanted.parameter(name).live for name in names) else []
        # Epochs after the current one do not count, because a live change discards them anyway.
        has_a_past = state.epoch or 0 in state.touch_epochs
        if not (has_a_past if live else state.furthest):
            if wanted.changed(seed=actual.seed if wanted.seed is None else wanted.seed) != actual:
                yield from tab.restart(choices, problem)
            return
        values = {name: getattr(wanted, name) for name in live if name in actual.values()}
        values = {name: values[name] for name in settings_used(problem, actual.changed(**values)) if name in values}
        try:
            check_fit(problem, actual.changed(**values))
        except InputError:  # The values suit only the newly chosen method, which waits for Init.
            return
        if values:
            yield from tab.work(lambda runs: runs.each[side].change(**values), evaluates=False)
            taken = {(side, name) for name in values}
            tab.controls = tab.controls._replace(choices=choices._replace(waiting=choices.waiting - taken))
            if values.keys() - StopRules.parameters().keys():
                tab.was_steered_too_late = readout.conditions(state_of(tab))[side].has_converged

    def _apply(self, controls: Controls, state: RunState) -> tuple[Controls, list[str]]:
        """Returns the controls after the edit, and the names of the settings in use that it has changed."""
        before, side, problem = controls.choices.at(state), controls.side, state.problem
        choices = self.edited(before, side, problem)
        after = choices.settings(problem, side)
        differing, used = after.differences(before.settings(problem, side)), settings_used(problem, after)
        names = [name for name in differing if name in used]
        waiting = choices.waiting | {(side, name) for name in names}
        return controls._replace(choices=choices._replace(waiting=waiting)), names


@dataclass(frozen=True)
class Choose(Edit):
    values: Values
    forgetting: Collection[str] = ()
    earlier: tuple[Values, ...] = field(default=(), repr=False)  # These are the earlier values of a merged drag.

    def edited(self, choices: Choices, side: int, problem: Problem) -> Choices:
        return choices.with_side(side, with_values(problem, choices.sides[side], self.values, self.forgetting))

    def run(self, tab: Tab) -> Steps:
        """Applies the values. If a drag ends on a refused value, the last allowed value of the drag is used."""
        try:
            self._apply(tab.controls, state_of(tab))
        except InputError:
            for values in reversed(self.earlier):
                with suppress(InputError):
                    yield from Choose(values).run(tab)
                    break
            raise
        yield from super().run(tab)

    def merged(self, later: Command) -> Command | None:
        if isinstance(later, Choose) and later.values.keys() == self.values.keys() and later._drags() and self._drags():
            return replace(later, earlier=(*self.earlier, self.values))
        return None

    def _drags(self) -> bool:
        parameters = map(all_settings().get, self.values)
        return not self.forgetting and all(each and each.slider and each.live for each in parameters)


@dataclass(frozen=True)
class PinSeed(Edit):
    seed: int | None  # None lets each Init draw a new one

    def edited(self, choices: Choices, side: int, problem: Problem) -> Choices:
        return choices._replace(seed=self.seed)


@dataclass(frozen=True)
class ResetSettings(Edit):
    def edited(self, choices: Choices, side: int, problem: Problem) -> Choices:
        return choices.with_side(side, {})._replace(seed=None)


@dataclass(frozen=True)
class EditSide(Command):
    """Choose the run that the panel edits."""

    side: int

    def preview(self, controls: Controls, state: RunState | None) -> Controls:
        return controls._replace(side=min(self.side, len(controls.choices.sides) - 1))


@dataclass(frozen=True)
class MakeTouch(Command):
    touch: Touch
    side: int | None = None  # None means that every run is touched.

    def run(self, tab: Tab) -> Steps:
        def make(runs: Runs) -> None:
            for run in runs.each if self.side is None else runs.each[self.side : self.side + 1]:
                run.touch(self.touch)

        tab.was_steered_too_late = False
        # A touch after a rewind discards the later epochs, and also the changes of settings that were made in them.
        tab.controls = tab.controls._replace(choices=tab.choices)
        yield from tab.work(make)

    def merged(self, later: Command) -> Command | None:
        if isinstance(later, MakeTouch) and later.side == self.side and self.touch.merged(later.touch) == later.touch:
            return later
        return None


@dataclass(frozen=True)
class Show(Command):
    changes: dict[str, Any]  # This maps fields of `Display` to their new values.
    needs_a_run = False

    def preview(self, controls: Controls, state: RunState | None) -> Controls:
        return controls._replace(display=controls.display._replace(**self.changes))


@dataclass(frozen=True)
class ShowOverlay(Command):
    name: str
    on: bool
    needs_a_run = False

    def preview(self, controls: Controls, state: RunState | None) -> Controls:
        others = controls.display.overlays - {self.name}
        return Show({"overlays": others | {self.name} if self.on else others}).preview(controls, state)


@dataclass(frozen=True)
class ChooseAxes(Command):
    axes: tuple[int, int]

    def preview(self, controls: Controls, state: RunState | None) -> Controls:
        """Ignores axes that the problem does not have. They may have been chosen for the previous problem."""
        suit = state is not None and max(self.axes) < len(state.problem.axes)
        return Show({"axes": self.axes, "view": "map"}).preview(controls, state) if suit else controls


@dataclass(frozen=True)
class LoadTour(Command):
    """Draw a tour from a file over the cities."""

    document: Document
    then: Callable[[], object]
    needs_a_run = False

    def run(self, tab: Tab) -> None:
        with about(self.document.path):
            if tab.state is None or not isinstance(problem := tab.state.problem, TourProblem):
                raise InputError("this is a tour; open the instance that it belongs to first")
        tour = self.document.tour(problem.dimensions)
        with about(self.document.path):
            problem.length(tour)
        overlays = tab.controls.display.overlays | {"loaded-tour"}
        Show({"loaded_tour": tuple(map(int, tour)), "overlays": overlays}).run(tab)
        tab.notify(self.then)
