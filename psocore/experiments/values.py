"""The lists of values that users type for a varied parameter."""

import re
from typing import Any

from psocore.core.parameters import Choice, Number, Parameter, Whole
from psocore.support import limits
from psocore.support.errors import InputError, quoted
from psocore.support.typed import split_list
from psocore.support.wording import counted

_MOST_VALUES = 200
_RANGE = re.compile(r"(\S+)\s+to\s+(\S+)\s+(?:by|step)\s+(\S+)")


def parse_values(parameter: Parameter, text: str) -> list[Any]:
    """Returns the values in a list such as `0.1, 0.4, 0.9`, or in a range such as `0 to 1 by 0.1`."""
    if isinstance(kind := parameter.kind, Choice):  # A choice may be typed as the window shows it.
        names = {each.lower(): name for name in kind.options for each in (kind.title(name), name)}
        text = ", ".join(names.get(part.strip().lower(), part) for part in text.split(","))
    span = _RANGE.fullmatch(text.strip())
    if span and isinstance(parameter.kind, Number):
        first, last, step = parameter.parse(span[1]), parameter.parse(span[2]), parameter.read(span[3])
        if first is None or last is None or isinstance(step, str) or not 1e-12 < step < 1e100 or last < first:
            raise InputError(f"the values of {parameter.name} must rise, in steps above zero")
        count = int(min((last - first) / step, 1e9) + 1e-9) + 1
        limits.check(count, _MOST_VALUES, f"values of {parameter.name}")
        return [parameter.check(round(first + index * step, 12)) for index in range(count)]
    readings = split_list(text) if isinstance(parameter.kind, Number) else [re.findall(r"[^\s,;]+", text)]
    if len(readings) > 1 and " " in text.strip():  # In a text such as "0,4 0,7", the spaces separate the values.
        readings = readings[:1]
    valid, complaints = [], []
    for words in readings:
        try:
            valid.append([parameter.parse(word) for word in words])
        except InputError as error:
            complaints.append(error)
    if not valid:
        raise complaints[0]
    if len(valid) > 1 and not isinstance(parameter.kind, Whole):
        either = " or ".join(said(parameter, values) for values in valid)
        raise InputError(
            f"{parameter.name}: {quoted(text)} could mean {either}; put a space after a comma between values"
        )
    if not (values := valid[-1]):
        raise InputError(f"list some values of {parameter.name}, such as 0.1, 0.4, 0.9 or 0 to 1 by 0.1")
    if len(set(values)) < len(values):
        raise InputError(f"{parameter.name}: {quoted(text)} was read as {said(parameter, values)}, with a value twice")
    limits.check(len(values), _MOST_VALUES, f"values of {parameter.name}")
    return ["off" if value is None else value for value in values]


def said(parameter: Parameter, values: list[Any]) -> str:
    """Returns a text that shows how the values were understood, such as "2 values: 0.4, 0.7"."""
    words = [value if isinstance(value, str) else parameter.write(value) for value in values]
    return f"{counted(len(values), 'value')}: {', '.join(words if len(words) < 7 else [*words[:3], '…', words[-1]])}"
