"""Everything that decides a run besides its problem, and the named presets."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

from psocore.core.parameters import Number, Whole, declare
from psocore.core.problem import Problem
from psocore.methods.choice import MethodSettings, choose_method
from psocore.methods.pso.rules import RULES
from psocore.support import limits
from psocore.support.errors import InputError, look_up

LARGEST_SEED = 2**63 - 1
_SMALL = Number(0, limits.MAGNITUDE, 0.001)
_COUNT = Whole(1, 10**15, 100)


@dataclass(frozen=True, kw_only=True)
class Settings(MethodSettings):
    """Make these with `settings_for`, which knows each method's own defaults."""

    seed: int | None = declare(
        None, "Seed", Whole(0, LARGEST_SEED), "Decides all random numbers: the same seed repeats a run exactly."
    )
    target: float | None = declare(
        None, "Target cost", Number(-1e300, 1e300), "Stop once the best is this good.", live=True
    )
    max_evaluations: int | None = declare(
        None, "Max evaluations", _COUNT, "Stop after this many costs: the fair way to compare methods.", live=True
    )
    max_seconds: float | None = declare(
        None, "Max seconds", Number(0, 1e9, 1), "Stop after this much computing time.", live=True
    )
    stall_epochs: int | None = declare(
        None, "Stall epochs", _COUNT, "Stop when the best has not improved for this many epochs.", live=True
    )
    min_step: float | None = declare(
        None, "At rest below", _SMALL, "Stop when no particle has moved as far as this.", live=True
    )
    min_spread: float | None = declare(
        None, "Min spread", _SMALL, "Stop when best and worst particle differ in cost by less than this.", live=True
    )


STOP_SETTINGS = ("target", "max_evaluations", "max_seconds", "stall_epochs", "min_step", "min_spread")


class Preset(NamedTuple):
    title: str
    help: str
    values: dict[str, Any]


_CLASSIC = {"rule": "inertia", "w": 0.4, "c1": 2.0, "c2": 2.0, "population": 20, "speed_limit": None}
_CLASSIC |= {"topology": "ring", "neighbours": 2}

PRESETS = {
    "classic": Preset("Classic", "w = 0.4 and c1 = c2 = 2, with 20 particles on a ring.", _CLASSIC),
    "original-1995": Preset(
        "Original 1995",
        "No inertia weight (w = 1); only a speed limit holds the swarm together.",
        _CLASSIC | {"w": 1.0, "speed_limit": 0.2, "topology": "global"},
    ),
    "falling-inertia": Preset(
        "Falling inertia",
        "w falls from 0.9 to 0.4 over the run, under a speed limit.",
        _CLASSIC | {"rule": "falling", "w": 0.9, "w_end": 0.4, "speed_limit": 0.2, "topology": "global"},
    ),
    "constriction": Preset(
        "Constriction",
        "c1 = c2 = 2.05 with the factor 0.7298, which converges with no speed limit.",
        _CLASSIC | {"rule": "constriction", **RULES["constriction"].defaults},
    ),
    "spso2011": Preset(
        "SPSO 2011",
        "The standard of 2011: 40 particles, random informants, moves drawn from a ball.",
        _CLASSIC | {"rule": "spso2011", **RULES["spso2011"].defaults},
    ),
}
PRESET_SETTINGS = {name for preset in PRESETS.values() for name in preset.values}


def settings_for(problem: Problem, /, preset: str | None = None, **chosen: Any) -> Settings:
    """What is chosen, over the preset, over the method's and the problem's defaults."""
    if preset is not None:
        chosen = look_up("preset", preset, PRESETS).values | chosen
    chosen = {name: Settings.parameter(name).check(value) for name, value in chosen.items()}
    method = choose_method(problem, chosen.get("method", "auto"))
    settings = Settings.from_values(problem.defaults() | method.defaults(problem, chosen) | chosen)
    check_fit(problem, settings)
    return settings


def check_fit(problem: Problem, settings: Settings) -> None:
    method = choose_method(problem, settings.method)
    method.check(settings)
    if settings.population < method.fewest_particles:
        raise InputError(f"population must be at least {method.fewest_particles} for {method.name}")
    if "population" in method.uses(settings):
        numbers = settings.population * problem.dimensions
        limits.check(numbers, limits.SWARM_NUMBERS, "numbers in the swarm (population times dimensions)")


def on_budget(settings: Settings, evaluations: int) -> Settings:
    """Stop after so many evaluations, not epochs. Falling inertia needs max_epochs to match them."""
    epochs = evaluations // settings.population if settings.rule == "falling" else evaluations
    return settings.changed(max_evaluations=evaluations, max_epochs=min(epochs, 10**9))


def settings_used(problem: Problem, settings: Settings) -> list[str]:
    """The names of the settings that affect this run, in the order of their declaration."""
    used = {"method", "seed", "max_epochs", *STOP_SETTINGS, *choose_method(problem, settings.method).uses(settings)}
    return [name for name in Settings.parameters() if name in used]


def non_default_settings(problem: Problem, settings: Settings) -> dict[str, Any]:
    """The fewest choices from which `settings_for` makes settings that behave like these."""
    chosen = {name: getattr(settings, name) for name in settings_used(problem, settings)}
    behaviour = dict(chosen)
    for name in behaviour:
        fewer = {other: value for other, value in chosen.items() if other != name}
        try:
            if behaviour.items() <= settings_for(problem, **fewer).values().items():
                chosen = fewer
        except InputError:
            continue
    return chosen
