"""Turns a user's choices, from the window or from flags, into the contents of an experiment file."""

from pathlib import Path
from typing import Any

from psocore.core.choosing import PRESET, PRESETS, chosen_method, settings_for, values_used
from psocore.core.common_settings import Weights
from psocore.core.keywords import own_keywords
from psocore.core.name_clashes import idle_keywords, names_with_loaded_plugins, without
from psocore.core.parameters import Kind, Parameter, Texts
from psocore.core.problem import Problem
from psocore.core.settings import Settings, chooses_a_part
from psocore.experiments.definition import WEIGHT_SUM
from psocore.files.needed_plugins import plugins_table
from psocore.files.scenario import problem_table, settings_table
from psocore.files.toml import VERSION

USUAL_EPOCHS = 100
_WEIGHTS = tuple(Weights.parameters())
_SOURCE = Parameter("source", "", "Problem", Kind(), "")


def things_to_vary() -> dict[str, Parameter]:
    names = names_with_loaded_plugins()
    options = {name: each for name, each in names.options.items() if not isinstance(each.kind, Texts)}
    return {each.name: each for each in (WEIGHT_SUM, PRESET, _SOURCE)} | options | names.settings


def design(
    problem: Problem, chosen: dict[str, Any], grid: dict[str, list[Any]], folder: Path = Path(), **top: Any
) -> dict[str, Any]:
    """Returns the contents of an experiment file in `folder`. `top` holds further keys, such as `repeats`."""
    varied = [Settings(**{name: value}) for name in grid if chooses_a_part(name) for value in grid[name]]
    keywords = own_keywords(part for each in varied for part in each.user_parts)
    base = settings_for(problem, **without(chosen, idle_keywords(keywords, chosen)))
    keywords |= own_keywords(base.user_parts)
    of_presets = {name for preset in PRESETS.values() for name in preset.values if "preset" in grid}
    settings = without(chosen, {*grid, *(of_presets - keywords.keys())})
    if "max_evaluations" not in settings and "max_epochs" not in grid:
        settings.setdefault("max_epochs", USUAL_EPOCHS)
    sizes_differ = "preset" in grid
    if sizes_differ and "max_epochs" in settings and "max_evaluations" not in settings:
        settings["max_evaluations"] = settings_for(problem).population * (settings.pop("max_epochs") + 1)
    *earlier, last = list(grid) or [""]
    title = f"Varying {', '.join(earlier)}{' and ' * bool(earlier)}{last}" if grid else "Many runs"
    document = {"format": VERSION, "title": title + (f" on {problem.name[:40]}" if "source" not in grid else ""), **top}
    document |= plugins_table([problem], [base, *varied], folder)
    return document | {"settings": settings_table(settings), "vary": grid, "problem": problem_table(problem)}


def against_the_standard(problem: Problem, chosen: dict[str, Any], **top: Any) -> dict[str, Any]:
    """Returns an experiment that compares the `chosen` plug-in with the standard swarm.

    The standard swarm runs both with its own weights and with the weights of the plug-in's variant.
    Otherwise a variant could win by its weights alone.
    """
    variant = settings_for(problem, **chosen)
    own = [part.name for part in variant.user_parts]
    choosing = [name for name in chosen if chooses_a_part(name) and chosen[name] in own]
    keywords = [name for part in variant.user_parts for name in part.parameters if name in chosen]
    common = {name: value for name, value in chosen.items() if name not in (*choosing, *keywords, *_WEIGHTS)}
    standard = settings_for(problem, **common)

    def case(settings: Settings, *others: str) -> dict[str, Any]:
        used = values_used(problem, settings)
        parts = {name: used[name] for name in choosing}
        parts |= {"method": chosen_method(problem, settings).name} if "method" in parts else {}
        return parts | {name: used[name] for name in (*_WEIGHTS, *others) if name in used}

    usual, mine = case(standard), case(variant, *keywords)
    level = usual | {name: mine[name] for name in _WEIGHTS if name in mine and name in usual}
    document = design(problem, chosen, {}, **top)
    document["settings"] = {name: value for name, value in document["settings"].items() if name not in mine}
    title = f"{' and '.join(own)} against standard PSO on {problem.name[:40]}"
    return document | {"title": title, "cases": [usual, *([level] if level != usual else []), mine]}
