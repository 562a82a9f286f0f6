"""Holds the values of a run's settings. They share one list of names, and each part declares those that it uses."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import Any, TypeVar

from psocore.core.common_settings import Probes, Restarts, RunSettings, StopRules
from psocore.core.constraints import Handling
from psocore.core.keywords import own_keywords
from psocore.core.parameters import Declared, Parameter, parameters_of
from psocore.core.registry import Part, PartChoice, Registry
from psocore.core.start import Start
from psocore.support.errors import look_up

Group = TypeVar("Group", bound=Declared)

_COMMON = parameters_of(RunSettings, Start, Restarts, Handling, Probes, StopRules)
_roots: dict[str, Parameter] = {}


def declare_root(parameter: Parameter) -> Parameter:
    """Register a setting that chooses a part. The settings that those parts declare then become known too."""
    _roots[parameter.name] = parameter
    return parameter


def all_settings() -> Mapping[str, Parameter]:
    """Returns every setting of every part. If several parts use one name, the built-in declaration is returned."""
    return _catalogue(Registry.changes)


def chooses_a_part(name: str) -> bool:
    """Returns whether this setting chooses a part, as `rule` does.

    It returns False for an unknown name, including one that a reloaded plug-in no longer has.
    """
    return name in all_settings() and isinstance(all_settings()[name].kind, PartChoice)


@lru_cache(maxsize=1)
def _catalogue(_: int) -> dict[str, Parameter]:
    parts = parts_under(_roots)
    found = _roots | _COMMON
    for part in sorted(parts, key=lambda part: part.code is not None):
        found |= {name: parameter for name, parameter in part.parameters.items() if name not in found}
    return found


def parts_under(parameters: Mapping[str, Parameter]) -> list[Part]:
    """Returns the parts that these settings can choose.

    Each part is followed by the parts that its own settings can choose.
    """
    registries = [each.kind.registry for each in parameters.values() if isinstance(each.kind, PartChoice)]
    return [
        below
        for registry in registries
        for part in registry.values()
        for below in (part, *parts_under(part.parameters))
    ]


class Settings:
    """Settings hold everything that decides a run, apart from its problem. Make them with `settings_for`.

    Each setting is an attribute, such as `settings.w`. They cannot be altered; `changed` makes others.
    """

    _values: dict[str, Any]  # These are the values that were given. They have been checked.
    _parts: dict[str, Part]  # The chosen parts are kept, so that reloading a plug-in cannot change a current run.
    _derived: dict[Any, Any]

    def __init__(self, /, **values: Any) -> None:
        vars(self).update(_values={}, _parts={}, _derived={})
        self._take(values)

    def __getattr__(self, name: str) -> Any:
        """Looks up a setting on its first use, and stores it as an ordinary attribute, which is quicker to read."""
        if name.startswith("_") or (name not in self._values and name not in self._declared()):
            raise AttributeError(f"there is no setting {name!r}")
        value = vars(self)[name] = self._values[name] if name in self._values else self.parameter(name).default
        return value

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"settings cannot be altered; use changed({name}=...)")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._declared()]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Settings) and not self.differences(other)

    def __hash__(self) -> int:
        return hash((self.seed, self.population, self.method))

    def __repr__(self) -> str:
        return f"Settings({', '.join(f'{name}={value!r}' for name, value in self._values.items())})"

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickles built-in parts by their names, and a user's parts by their code."""
        code = {name: part.code for name, part in self._parts.items() if part.code}
        return _arrived, (self._values, {name: self._values[name] for name in self._parts} | code)

    def parameter(self, name: str) -> Parameter:
        return look_up("setting", name, self._declared())

    def values(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self._declared()}

    def differences(self, other: Settings) -> list[str]:
        return [
            name for name in self._values | other._values if getattr(self, name, None) != getattr(other, name, None)
        ]

    def changed(self, /, **values: Any) -> Settings:
        copy = Settings()
        copy._values.update(self._values)
        copy._parts.update(self._parts)
        copy._take(values)
        return copy

    def of(self, group: type[Group]) -> Group:
        """Returns the typed values of one group of parameters.

        A parameter that is hidden by a plug-in's keyword gets its default.

        Our own code must read any setting added since release 1.1 in this way, as the attribute may be the keyword.
        """
        if (values := self._derived.get(group)) is None:
            values = self._derived[group] = group(**self._built_in_values(group.parameters()))
        return values

    def part(self, setting: str) -> Any:
        """Returns the part that a setting such as `rule` chooses, or None for a value such as `auto`."""
        if setting not in self._derived:
            self._derived[setting] = self._parts.get(setting) or _registry(setting).get(getattr(self, setting))
        return self._derived[setting]

    def keywords(self, part: Part) -> dict[str, Any]:
        """Returns the keyword arguments for a part's function."""
        if part not in self._derived:
            self._derived[part] = (
                {name: getattr(self, name) for name in part.parameters}
                if part.code
                else self._built_in_values(part.parameters)
            )
        return self._derived[part]

    @property
    def user_parts(self) -> list[Part]:
        return [part for part in self._parts.values() if part.code]

    def _built_in_values(self, parameters: Mapping[str, Parameter]) -> dict[str, Any]:
        hidden = own_keywords(self.user_parts)
        return {name: each.default if name in hidden else getattr(self, name) for name, each in parameters.items()}

    def _declared(self) -> Mapping[str, Parameter]:
        """Returns all declared settings. If a chosen plug-in declares a name, its declaration replaces any other."""
        own = {name: parameter for part in self.user_parts for name, parameter in part.parameters.items()}
        return {**all_settings(), **own} if own else all_settings()

    def _take(self, values: Mapping[str, Any]) -> None:
        choosing = [name for name in values if chooses_a_part(name)]
        for name in choosing:  # These come first, because the chosen parts declare further settings.
            self._choose(name, values[name])
        declared = self._declared()
        self._values.update(
            {
                name: look_up("setting", name, declared).check(value)
                for name, value in values.items()
                if name not in choosing
            }
        )

    def _choose(self, setting: str, value: Any) -> None:
        registry = _registry(setting)
        part = registry.part_for(value) if callable(value) else registry.get(all_settings()[setting].check(value))
        self._values[setting] = part.name if part else value
        self._parts.pop(setting, None)
        if part:
            self._parts[setting] = part


def _registry(setting: str) -> Registry[Any]:
    choice = all_settings()[setting].kind
    assert isinstance(choice, PartChoice)
    return choice.registry


def _arrived(values: dict[str, Any], parts: dict[str, Any]) -> Settings:
    settings = Settings(**parts)
    settings._values.update(values)
    return settings
