"""What a name means where a plug-in's keyword and a setting or option of ours both have it.

The keyword wins wherever the plug-in is used, and ours then keeps its default. So a new setting breaks no plug-in.
"""

from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from psocore.core.keywords import own_keywords
from psocore.core.kinds import all_options
from psocore.core.parameters import Parameter
from psocore.core.problem import Problem
from psocore.core.registry import Part, user_parts
from psocore.core.settings import Settings, all_settings, chooses_a_part, parts_under


class NamesInUse(NamedTuple):
    """Says which names are options and which are settings. Flags, experiments and the panel use one list for both."""

    options: dict[str, Parameter]
    settings: dict[str, Parameter]


def names_in_run(problem: Problem, parts: list[Part]) -> NamesInUse:
    """Returns the names in use in a run on `problem`. `parts` are the `user_parts` of its settings."""
    return _names(problem.own_keywords(), own_keywords(parts))


def names_with_loaded_plugins() -> NamesInUse:
    """Returns the names in use with all loaded plug-ins.

    The console needs this, because it must read its flags before it knows which plug-ins they choose.
    """
    return _names(*loaded_keywords())


def loaded_keywords() -> NamesInUse:
    """Returns the keywords of all loaded plug-ins. A cost function's keywords are options, and others are settings."""
    choosable = parts_under({"method": all_settings()["method"]})
    functions = [part for part in user_parts() if part not in choosable]
    return NamesInUse(
        own_keywords(functions), own_keywords(reversed(choosable))
    )  # the first counts, as in `all_settings`


def _names(options: dict[str, Parameter], settings: dict[str, Parameter]) -> NamesInUse:
    return NamesInUse(without(all_options(), settings) | options, without(all_settings(), options) | settings)


def parts_chosen(chosen: Mapping[str, Any]) -> list[Part]:
    """Returns the users' parts that these setting values choose."""
    return Settings(**{name: value for name, value in chosen.items() if chooses_a_part(name)}).user_parts


def idle_keywords(keywords: Collection[str], chosen: Mapping[str, Any]) -> set[str]:
    """Returns the `keywords` whose plug-in is not chosen. Their values must not reach a built-in setting."""
    return set(keywords) - own_keywords(parts_chosen(chosen)).keys() if keywords else set()


def without(values: Mapping[str, Any], names: Collection[str]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name not in names}
