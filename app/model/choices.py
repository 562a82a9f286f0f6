"""The values that the user has set in the control panel. All other settings take the defaults of the method."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from app.model.run_state import RunState
from app.model.traits import traits_of
from app.model.worked_example import refitted
from psocore.core.choosing import PRESETS, non_default_settings, preset_unless_chosen, settings_for, values_used
from psocore.core.common_settings import Weights
from psocore.core.given import particle_rows
from psocore.core.keywords import own_keywords
from psocore.core.name_clashes import parts_chosen, without
from psocore.core.plan import Plan
from psocore.core.problem import BoxProblem, Problem
from psocore.core.settings import Settings, all_settings, chooses_a_part
from psocore.files.scenario import Scenario
from psocore.support.errors import InputError

Values = dict[str, Any]
PRESET_SETTINGS = {name for preset in PRESETS.values() for name in preset.values}


class Choices(NamedTuple):
    sides: tuple[Values, ...] = ({},)  # There are two sides when runs are compared.
    seed: int | None = None  # This is set while the seed is pinned. Both sides share it.
    # This holds the side and the name of each edited setting that the runs do not use yet.
    waiting: frozenset[tuple[int, str]] = frozenset()

    @classmethod
    def behind(cls, problem: Problem, settings: Sequence[Settings]) -> Choices:
        """Returns the choices that produce these settings."""
        return cls(tuple(_behind(problem, each) for each in settings), settings[0].seed)

    def settings(self, problem: Problem, side: int) -> Settings:
        watching = without(_watching(problem), ["population"] * bool(self.sides[side].get("x0")))
        return settings_for(problem, **watching | self.sides[side], seed=self.seed)

    def scenario(self, problem: Problem) -> Scenario:
        return Scenario(problem, [Plan(self.settings(problem, side)) for side in range(len(self.sides))])

    def at(self, state: RunState | None) -> Choices:
        """Returns the choices in which each setting that was changed during the run has its value at `state.epoch`."""
        if state is None:
            return self
        choices, problem = self.fitted_to(state.problem), state.problem
        for side, (plan, snapshot) in enumerate(zip(state.plans, state.snapshots, strict=True)):
            steered = {name for values in plan.changes.values() for name in values if (side, name) not in self.waiting}
            with suppress(InputError):  # The values may not suit a newly chosen method that waits for Init.
                if steered and (names := steered & {*choices.settings(problem, side).differences(snapshot.settings)}):
                    values = {name: getattr(snapshot.settings, name) for name in names}
                    choices = choices.with_side(side, with_values(problem, choices.sides[side], values))
        return choices

    def with_side(self, side: int, values: Values) -> Choices:
        return self._replace(sides=(*self.sides[:side], values, *self.sides[side + 1 :]))

    def fitted_to(self, problem: Problem) -> Choices:
        """Returns the choices without the values that this problem or the current plug-ins cannot accept."""
        return self._replace(sides=tuple(_fitting(problem, {}, refitted(problem, values)) for values in self.sides))


def _watching(problem: Problem) -> Values:
    return traits_of(problem).watching_defaults(problem.untouched or problem)


def _behind(problem: Problem, settings: Settings) -> Values:
    used, watching = values_used(problem, settings), _watching(problem)
    chosen = non_default_settings(problem, settings.changed(seed=None)) | {
        name: used[name] for name in watching if name in used
    }
    if "x0" in chosen and isinstance(problem, BoxProblem):
        chosen["x0"] = particle_rows(chosen["x0"], problem.dimensions)
    return {name: value for name, value in chosen.items() if name not in watching or value != watching[name]}


def with_values(problem: Problem, earlier: Values, values: Values, forgetting: Collection[str] = ()) -> Values:
    """Returns the earlier choices, updated with `values`.

    If a new method, rule or topology cannot work with some earlier choices, its own defaults replace them.
    """
    earlier = {name: value for name, value in earlier.items() if name not in forgetting}
    if "population" in values:
        earlier = refitted(problem, earlier, all_settings()["population"].check(values["population"]))
        # The number of start positions decides the population.
        values = without(values, ["population"] * bool(earlier.get("x0")))
    if (preset := preset_unless_chosen(problem, earlier)) and not preset_unless_chosen(problem, earlier | values):
        is_another_swarm = values.keys() & {"method", "rule"}  # Otherwise all that is on screen stays as it is.
        earlier = earlier if is_another_swarm else PRESETS[preset].values | earlier
    if any(map(chooses_a_part, values)):
        settings_for(problem, **values)
        before, after = own_keywords(parts_chosen(earlier)), own_keywords(parts_chosen(earlier | values))
        # A keyword is dropped when the part that it belongs to is replaced.
        return _fitting(problem, values, without(earlier, before.keys() ^ after.keys()))
    settings_for(problem, **earlier | values)
    return earlier | values


def _fitting(problem: Problem, needed: Values, wanted: Values) -> Values:
    """Returns all the needed values, and as many of the wanted values as are compatible with them."""

    def fits(values: Values) -> bool:
        try:
            settings_for(problem, **values)
        except InputError:
            return False
        return True

    if fits(wanted | needed):
        return wanted | needed
    kept = needed
    # The weights only make sense as a set, so all of them are dropped.
    wanted = {name: value for name, value in wanted.items() if name not in Weights.parameters()}
    # Parts come before their parameters, and the start positions before the other given numbers.
    for name in sorted(wanted, key=lambda name: (not isinstance(wanted[name], str), name != "x0")):
        if fits({name: wanted[name]} | kept):
            kept = {name: wanted[name]} | kept
    return kept


def preset_of(problem: Problem, settings: Settings) -> str | None:
    """Returns the name of the preset that matches these settings, or None."""
    usual = {"wall": all_settings()["wall"].default} | problem.defaults()
    current = settings.values().items()
    return next((name for name, preset in PRESETS.items() if (usual | preset.values).items() <= current), None)
