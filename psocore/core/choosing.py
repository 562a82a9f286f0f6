"""Turns a user's choices into complete settings, and settings back into the fewest choices."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from psocore.core.common_settings import Probes, StopRules
from psocore.core.keywords import own_keywords
from psocore.core.method_registry import chosen_method
from psocore.core.name_clashes import parts_chosen, without
from psocore.core.parameters import Choice, Parameter
from psocore.core.problem import Problem
from psocore.core.settings import Settings, chooses_a_part
from psocore.core.start import Start, box_with_a_start
from psocore.support import limits
from psocore.support.errors import InputError, look_up


class Preset(NamedTuple):
    title: str
    help: str
    values: dict[str, Any]


_NEUTRAL = {"seed", "population", "schedule", "start_range", *StopRules.parameters()}  # These settings suit any swarm.
PRESETS: dict[str, Preset] = {}
PRESET = Parameter("preset", None, "Preset", Choice(PRESETS), "Several settings at once, as in a well-known paper.")


def settings_for(problem: Problem, /, preset: str | None = None, **chosen: Any) -> Settings:
    """Returns complete settings for a run on `problem`.

    Args:
        problem: from `open_problem`.
        preset: a well-known set of settings, such as "constriction" or "spso2011".
        **chosen: any settings by name, such as `w`, `population` or `topology`. They win over the preset,
            which wins over the defaults of the method and of the problem.

    Returns:
        Settings for `Run`, with each value as an attribute.

    >>> import psocore
    >>> settings = psocore.settings_for(psocore.open_problem("fun", "ackley"), "constriction", population=30)
    >>> settings.c1, settings.population, settings.topology
    (2.05, 30, 'ring')
    """
    preset = preset or preset_unless_chosen(problem, chosen)
    if preset is not None:
        overruled = {*own_keywords(parts_chosen(chosen)), *["population"] * (chosen.get("x0") is not None)}
        chosen = without(look_up("preset", preset, PRESETS).values, overruled) | chosen
    asked = Settings(**chosen)
    defaults = problem.defaults() | chosen_method(problem, asked).defaults(problem, asked)
    if (box := box_with_a_start(problem)) and (given := asked.of(Start).defaults(box)):
        defaults = {"topology": "global"} | defaults | given  # An exercise that names no topology means global.
    defaults |= {"handling": "penalty"} if "penalty" in chosen else {}
    brought = {name for part in asked.user_parts if part.code for name in part.code.options.get("defaults") or ()}
    hidden = own_keywords(asked.user_parts).keys() - brought  # our defaults are not meant for a plug-in's keyword
    settings = asked.changed(**without(defaults, {*chosen, *hidden}))
    check_fit(problem, settings)
    return settings


def preset_unless_chosen(problem: Problem, chosen: Mapping[str, Any]) -> str | None:
    """Returns the problem's usual preset, or None if the user chose something such as a weight, rule or method.

    A user who makes such a choice expects the classic swarm.
    """
    shaping = {name for name, value in chosen.items() if (name, value) != ("method", "auto")} - _NEUTRAL
    return None if shaping else problem.usual_preset()


def check_fit(problem: Problem, settings: Settings) -> None:
    """Refuse settings with which the method cannot run on this problem."""
    method = chosen_method(problem, settings)
    if box := box_with_a_start(problem):
        settings.of(Start).check(box, settings.population)
    method.check(problem, settings)
    if settings.population < method.fewest_particles:
        raise InputError(f"population must be at least {method.fewest_particles} for {method.name}")
    if "population" in method.uses(settings):
        numbers = settings.population * problem.dimensions
        limits.check(numbers, limits.SWARM_NUMBERS, "numbers in the swarm (population times dimensions)")


def settings_used(problem: Problem, settings: Settings) -> list[str]:
    """Returns the names of the settings that affect this run."""
    method = chosen_method(problem, settings)
    names = ["method", *method.uses(settings)]
    if box_with_a_start(problem):
        names += settings.of(Start).used()
    if problem.is_constrained:
        names += ["handling", *(["penalty"] if settings.handling == "penalty" else [])]
    parts = [part for name in names if chooses_a_part(name) and (part := settings.part(name))]
    if any(part.code for part in parts):
        names += Probes.parameters()
    if method.may_restart:
        names += ["restart", *(["restart_spread"] if settings.restart else [])]
    if problem.has_equalities and settings.max_evaluations:
        names.append("schedule")
    names += ["seed", *StopRules.parameters()]
    # A rule's keywords hide built-in settings even if the method uses no rule.
    if keywords := own_keywords(settings.user_parts):
        in_use = own_keywords(parts)
        names = [name for name in names if name in in_use or name not in keywords]
    return list(dict.fromkeys(names))


def parameters_used(problem: Problem, settings: Settings) -> list[Parameter]:
    """Returns the settings that affect this run, each with the help text that fits the chosen method."""
    own_help = chosen_method(problem, settings).setting_help
    used = map(settings.parameter, settings_used(problem, settings))
    return [each._replace(help=own_help.get(each.name, each.help)) for each in used]


def values_used(problem: Problem, settings: Settings) -> dict[str, Any]:
    return {name: getattr(settings, name) for name in settings_used(problem, settings)}


def values_to_state(problem: Problem, settings: Settings) -> dict[str, Any]:
    """Returns the values for a caption. A value of 0 or false is left out only if it is the default."""
    used = ((name, value) for name, value in values_used(problem, settings).items() if value is not None)
    return {name: value for name, value in used if value or value != settings.parameter(name).default}


def non_default_settings(problem: Problem, settings: Settings) -> dict[str, Any]:
    """Returns the fewest choices from which `settings_for` makes settings that behave like these."""
    chosen = used = values_used(problem, settings)
    for name in used:
        fewer = {other: value for other, value in chosen.items() if other != name}
        try:
            if values_used(problem, settings_for(problem, **fewer)) == used:
                chosen = fewer
        except InputError:
            continue
    return chosen


def choices_after(problem: Problem, settings: Settings, values: dict[str, Any]) -> dict[str, Any]:
    """Returns the choices that gave `settings`, updated with `values`. A replaced part's keywords are dropped."""
    earlier = non_default_settings(problem, settings)
    before, after = own_keywords(settings.user_parts), own_keywords(parts_chosen(earlier | values))
    return without(earlier, before.keys() ^ after.keys()) | values
