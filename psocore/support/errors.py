"""The errors that Swarmscope raises on purpose."""

from collections.abc import Collection, Iterable, Mapping
from typing import TypeVar

T = TypeVar("T")


class InputError(ValueError):
    """Raised for a setting, formula, file or plug-in that cannot be used. The message is written for the user.

    >>> import psocore
    >>> try:
    ...     psocore.minimize(sum, [(1, 0)])
    ... except psocore.InputError as error:
    ...     print(error)
    bounds must have low below high, not 1 to 0
    """


class Cancelled(Exception):
    """Raised inside a long computation that its caller has cancelled."""


def at_line(line: int, cause: str) -> InputError:
    return InputError(f"line {line}: {cause}")


def suggestion(name: object, choices: Iterable[str]) -> str:
    """Returns " (did you mean …?)" for a mistyped name, or an empty text if no choice is similar."""
    from difflib import get_close_matches

    spelled = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(str(name).lower()[:100], spelled, 1, 0.7)
    return f" (did you mean {spelled[nearest[0]]}?)" if nearest else ""


def unknown(what: str, name: object, choices: Collection[str]) -> InputError:
    return InputError(f"unknown {what} {quoted(name)}{suggestion(name, choices)}; choose from {', '.join(choices)}")


def look_up(what: str, name: object, table: Mapping[str, T]) -> T:
    if not isinstance(name, str) or name not in table:
        raise unknown(what, name, table)
    return table[name]


def quoted(value: object) -> str:
    """Returns the repr of a user's value, shortened to fit in a one-line message."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
