"""The lists of values that users type for a varied parameter."""

import re
from typing import Any

from psocore.core.parameters import Number, Parameter
from psocore.support import limits
from psocore.support.errors import InputError

_MOST_VALUES = 200
_RANGE = re.compile(r"(\S+)\s+to\s+(\S+)\s+by\s+(\S+)")


def parse_values(parameter: Parameter, text: str) -> list[Any]:
    """Either `0.1, 0.4, 0.9` or `0 to 1 by 0.1`."""
    span = _RANGE.fullmatch(text.strip())
    if span and isinstance(parameter.kind, Number):
        first, last, step = parameter.parse(span[1]), parameter.parse(span[2]), parameter.kind.parse(span[3])
        if first is None or last is None or isinstance(step, str) or not 1e-12 < step < 1e100 or last < first:
            raise InputError(f"the values of {parameter.name} must rise, in steps above zero")
        count = int(min((last - first) / step, 1e9) + 1e-9) + 1
        limits.check(count, _MOST_VALUES, f"values of {parameter.name}")
        return [parameter.check(round(first + index * step, 12)) for index in range(count)]
    values = [parameter.parse(word) for word in text.replace(",", " ").split()]
    if not values:
        raise InputError(f"list some values of {parameter.name}, such as 0.1, 0.4, 0.9 or 0 to 1 by 0.1")
    return ["off" if value is None else value for value in values]
