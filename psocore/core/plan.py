"""A plan holds everything that is needed to repeat one run on a problem."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from psocore.core.choosing import check_fit
from psocore.core.problem import Problem
from psocore.core.settings import Settings
from psocore.core.touch import Touch
from psocore.support.errors import InputError

Changes = Mapping[int, Mapping[str, Any]]  # epoch -> the settings that were changed before stepping from it
Touches = Mapping[int, Sequence[Touch]]  # epoch -> what was done before stepping from it, in order


class Plan(NamedTuple):
    settings: Settings  # at the start
    changes: Changes = {}
    touches: Touches = {}

    def settings_at(self, epoch: int) -> Settings:
        earlier = [values for changed_at, values in sorted(self.changes.items()) if changed_at <= epoch]
        merged = {name: value for values in earlier for name, value in values.items()}
        return self.settings.changed(**merged) if merged else self.settings

    def every_settings(self) -> Iterator[Settings]:
        """Yields the settings at the start, and then the settings after each change."""
        settings = self.settings
        yield settings
        for _, values in sorted(self.changes.items()):
            settings = settings.changed(**checked_change(settings, values))
            yield settings

    def check(self, problem: Problem) -> None:
        for settings in self.every_settings():
            check_fit(problem, settings)

    def untimed(self) -> Plan:
        """Returns the plan without time limits, so that a replay reaches its epoch on a slower machine too."""
        changes = {
            epoch: {n: v for n, v in values.items() if n != "max_seconds"} for epoch, values in self.changes.items()
        }
        return self._replace(settings=self.settings.changed(max_seconds=None), changes=changes)


def checked_change(settings: Settings, values: Mapping[str, Any]) -> dict[str, Any]:
    for name in values:
        if not settings.parameter(name).live:
            raise InputError(f"{name} cannot change during a run")
    return {name: settings.parameter(name).check(value) for name, value in values.items()}
