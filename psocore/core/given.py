"""Numbers that an exercise gives for each particle: how they are typed, and how they are checked against a swarm."""

import re
from numbers import Real
from typing import Any

import numpy as np

from psocore.core.parameters import Kind
from psocore.core.problem import BoxProblem
from psocore.support import limits
from psocore.support.arrays import Array
from psocore.support.errors import InputError, quoted
from psocore.support.typed import typed_number
from psocore.support.wording import counted, exact

RANDOM = "?"  # The user types this for a random number that should be drawn as usual.
Rows = tuple[tuple[Any, ...], ...]  # one for each particle

_LABEL = re.compile(r"[^\W\d][\w^{}]*(?:\([\w ,]*\))?\s*[=:]")  # such as "x1 =", "v_2(0) =" or "P3:"


def typed_rows(text: str) -> list[list[Any]]:
    """Splits a text into rows of numbers.

    Semicolons, line ends and brackets separate the rows. Commas or spaces separate the numbers. A word that is not a
    number stays a text.
    """
    rows = []
    for line in re.split(r"[;\n()\[\]]", _LABEL.sub(";", text)):
        words = re.sub(r",(?=\s)", " ", line.strip(", \t\r")).split()
        has_decimal_commas = len(words) > 1 and all(word.count(",") <= 1 and "." not in word for word in words)
        words = words if has_decimal_commas else [piece for word in words for piece in word.split(",") if piece]
        numbers = [typed_number(word.replace(",", ".")) for word in words]
        rows += [[word if each is None else each for word, each in zip(words, numbers, strict=True)]] * bool(words)
    return rows


class PerParticle(Kind):
    """The value has a row of numbers for each particle. A flat list is read as one row, like a single point."""

    example = "1, 2; -3, 0.5"

    def check(self, value: Any) -> Any:
        rows = typed_rows(value) if isinstance(value, str) else _nested(value)
        return self._checked_rows(rows if depth(rows) > 1 else [rows] if depth(rows) else [[rows]])

    def write(self, value: Any) -> str:
        return "; ".join(", ".join(each if each == RANDOM else exact(each) for each in row) for row in value)

    def _checked_rows(self, rows: list[Any], when: str = "") -> Rows:
        if not rows or not all(isinstance(row, list) and row for row in rows):
            raise InputError(f"must be numbers for each particle, such as {self.example!r}; not {quoted(rows)}")
        limits.check(sum(map(len, rows)), limits.GIVEN_NUMBERS, "given numbers")
        for particle, row in enumerate(rows, 1):
            for each in row:
                if complaint := self._complaint(each):
                    raise InputError(f"{complaint}, but particle {particle} has {quoted(each)}{when}")
        return tuple(tuple(each if each == RANDOM else float(each) for each in row) for row in rows)

    def _complaint(self, value: Any) -> str:
        return "" if _is_number(value) and abs(value) <= limits.MAGNITUDE else "must be numbers"


class PerEpoch(PerParticle):
    """The value has rows of random numbers for each of the first epochs.

    A flat list is read as one number for each particle.
    """

    example = "0.4; 0.8; 0.2"

    def check(self, value: Any) -> tuple[Rows, ...]:
        texts = value.split("|") if isinstance(value, str) else _nested(value)
        if depth(texts) == 1 and texts and all(isinstance(each, str) for each in texts):
            epochs: Any = list(map(typed_rows, texts))
        elif depth(texts) < 2:
            epochs = [[[each] for each in (texts if depth(texts) else [texts])]]
        else:
            epochs = [texts] if depth(texts) == 2 else texts
        limits.check(len(epochs), limits.GIVEN_EPOCHS, "epochs with given random numbers")
        whens = [f" in move {move}" * (len(epochs) > 1) for move in range(1, len(epochs) + 1)]
        checked = tuple(
            self._checked_rows(rows if depth(rows) else [], when) for rows, when in zip(epochs, whens, strict=True)
        )
        limits.check(sum(len(rows) * len(rows[0]) for rows in checked), limits.GIVEN_NUMBERS, "given numbers")
        return checked

    def write(self, value: Any) -> str:
        return " | ".join(map(super().write, value))

    def _complaint(self, value: Any) -> str:
        return "" if value == RANDOM or (_is_number(value) and 0 <= value <= 1) else "must be from 0 to 1"


def depth(value: Any) -> int:
    """Returns how deeply the lists are nested. It looks only at the first entry of each list."""
    return 1 + (depth(value[0]) if value else 0) if isinstance(value, list | tuple) else 0


def _nested(value: Any, levels: int = 4) -> Any:
    value = value.tolist() if isinstance(value, np.ndarray) else value
    return [_nested(each, levels - 1) for each in value] if levels and isinstance(value, list | tuple) else value


def _is_number(value: Any) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


def particle_rows(rows: Rows, dimensions: int) -> Rows:
    """Returns a row for each particle. With one variable, a single row means one number for each particle."""
    return tuple((each,) for each in rows[0]) if dimensions == 1 and len(rows) == 1 else rows


def as_array(name: str, rows: Rows, shape: tuple[int, ...], may_repeat: bool = False) -> Array:
    """Returns an array of the swarm's shape, with NaN for `RANDOM`.

    With `may_repeat`, one row may stand for all particles, and one number for all of a particle's coordinates.
    """
    (count, dimensions), rows = shape, particle_rows(rows, shape[1])
    if may_repeat and len(rows) == 1 and len(rows[0]) == count != dimensions:
        rows = particle_rows(rows, 1)
    for particle, row in enumerate(rows, 1):
        if len(row) != dimensions and not (may_repeat and len(row) == 1):
            raise InputError(
                f"{name} of particle {particle} is ({PerParticle().write([row[:8]])}), which is "
                f"{counted(len(row), 'number')}, but the problem has {counted(dimensions, 'variable')}; "
                "put semicolons between particles, and write decimals with a point"
            )
    if len(rows) != count and not (may_repeat and len(rows) == 1):
        wrong = f"particle {count + 1} is too many" if len(rows) > count else f"particle {len(rows) + 1} is missing"
        raise InputError(
            f"{name} is given for {counted(len(rows), 'particle')}, but the population is {count}: {wrong}"
        )
    numbers = [[np.nan if each == RANDOM else each for each in row] * (dimensions // len(row)) for row in rows]
    return np.array(np.broadcast_to(numbers, shape), float)


def as_positions(name: str, rows: Rows, count: int, box: BoxProblem) -> Array:
    positions = as_array(name, rows, (count, box.dimensions))
    check_within(name, positions, box)
    return positions


def check_within(name: str, positions: Array, box: BoxProblem, particles: Any = None) -> None:
    """Refuse positions outside the bounds. `particles` says whose rows these are, if not the first particles'."""
    for row, axis in np.argwhere(box.beyond(positions))[:1].tolist():
        particle, variable = (
            row if particles is None else particles[row],
            f" in {box.coordinate_names[axis]}" * (box.dimensions > 1),
        )
        raise InputError(
            f"{name} of particle {particle + 1} is {exact(positions[row, axis])}{variable}, which is outside the "
            f"bounds, {exact(box.low[axis])} to {exact(box.high[axis])}; correct it, or widen the bounds"
        )
