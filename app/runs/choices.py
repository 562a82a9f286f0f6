"""What the user has set in the control panel. All else follows the defaults of the method in use."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from psocore.core.problem import Problem
from psocore.core.settings import PRESET_SETTINGS, PRESETS, Settings, non_default_settings, settings_for
from psocore.files.scenario import Plan, Scenario
from psocore.support.errors import InputError


class Choices(NamedTuple):
    sides: tuple[dict[str, Any], ...] = ({},)  # two when runs are compared
    seed: int | None = None  # set while the seed is pinned; both sides share it

    @classmethod
    def behind(cls, problem: Problem, settings: Sequence[Settings]) -> Choices:
        sides = tuple(non_default_settings(problem, each.changed(seed=None)) for each in settings)
        return cls(sides, settings[0].seed)

    def settings(self, problem: Problem, side: int) -> Settings:
        return settings_for(problem, **self.sides[side], seed=self.seed)

    def scenario(self, problem: Problem) -> Scenario:
        return Scenario(problem, [Plan(self.settings(problem, side)) for side in range(len(self.sides))])

    def with_side(self, side: int, values: dict[str, Any]) -> Choices:
        return self._replace(sides=(*self.sides[:side], values, *self.sides[side + 1 :]))

    def with_values(self, side: int, values: dict[str, Any]) -> Choices:
        return self.with_side(side, self.sides[side] | values)

    def without(self, side: int, names: Collection[str]) -> Choices:
        return self.with_side(side, {name: value for name, value in self.sides[side].items() if name not in names})

    def with_choice(self, problem: Problem, side: int, name: str, value: Any) -> Choices:
        """If a new method or rule cannot work with the earlier choices, its own defaults replace them."""
        chosen = self.with_values(side, {name: value})
        try:
            chosen.settings(problem, side)
        except InputError:
            if name not in ("method", "rule"):
                raise
            chosen = self.without(side, PRESET_SETTINGS).with_values(side, {name: value})
            chosen.settings(problem, side)
        return chosen


def preset_of(problem: Problem, settings: Settings) -> str | None:
    """The preset that these settings amount to, if any."""
    usual = {"wall": Settings.parameter("wall").default} | problem.defaults()
    current = settings.values().items()
    return next((name for name, preset in PRESETS.items() if (usual | preset.values).items() <= current), None)
