"""The description of a named function, and the decorator that registers one."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, TypeVar

import numpy as np

from psocore.core.keywords import DescribedFunction, decorator
from psocore.core.parameters import Bounds, Number, Parameter, Whole
from psocore.core.problem import Fact
from psocore.core.registry import Registry
from psocore.core.user_code import UserCode
from psocore.problems.functions.pen import Pen
from psocore.support import limits
from psocore.support.arrays import Array
from psocore.support.errors import InputError, quoted

F = TypeVar("F", bound=Callable[..., Any])
Pairs = Sequence[tuple[float, float]]

_BOUNDS = Parameter("bounds", (), "", Bounds(), "")
_MINIMUM = Parameter("minimum", None, "", Number(-1e300, 1e300), "")
_FEWEST = Parameter("fewest_dimensions", 1, "", Whole(1, limits.DIMENSIONS), "")


@dataclass(frozen=True, eq=False)
class Function(DescribedFunction):
    bounds: Pairs  # one pair for each axis, or a single pair where `dimensions` is None
    dimensions: int | None = None  # None if it takes any number of variables
    fewest_dimensions: int = 1
    usual_dimensions: int = 2  # the default if it takes any number of variables
    # If it takes any number of variables, one coordinate is used for all of them.
    minima: Sequence[Sequence[float]] = ()
    minimum: float | None = None  # If this is None, the value at the first of the minima is used.
    lower_outside: bool = False  # it may go below the minimum somewhere beyond its usual bounds
    vectorized: bool = True
    variables: tuple[str, ...] = ()  # the names of the variables, if they are not x, y or x1, x2, …
    constraints: tuple[str, ...] = ()  # written as a user would type them
    drift: float = 0.0  # the default drift
    facts: Callable[[Array], list[Fact]] | None = None  # returns further facts about a point
    picture: Callable[..., object] | None = None  # draws one answer with a `Pen`
    answer: str = "answer"  # what one position stands for, as in "every particle is a whole path"

    def evaluate(self, points: Array, **keywords: Any) -> Array:
        """Returns the value of the function for each row of `points`."""
        code = self.code
        if code is None:
            return self.function(points, **keywords)
        points = points.copy()  # so that a function which writes to its argument does no harm
        if self.vectorized:
            return code.numbers(code(points, **keywords), points.shape[:1], "one cost for each row")
        costs = code.for_each(points, **keywords)
        return np.array([cost if isinstance(cost, float) else _one_number(code, cost) for cost in costs], float)

    def draw(self, point: Array, **keywords: Any) -> Pen:
        """Draws the picture of a point. `picture` gets only those keywords of the function that it accepts."""
        assert self.picture is not None
        pen, picture = Pen(), self.picture
        taken = inspect.signature(picture.function if isinstance(picture, UserCode) else picture).parameters
        takes_all = any(each.kind is each.VAR_KEYWORD for each in taken.values())
        picture(point.copy(), pen, **{name: each for name, each in keywords.items() if takes_all or name in taken})
        return pen

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickles a user's function as its code only. The other fields are built again from the code."""
        return (_function_of, (self.code,)) if self.code else (Function, tuple(vars(self).values()))


def _one_number(code: UserCode, cost: Any) -> float:
    # For example, x**2 gives such an array if there is one variable.
    if isinstance(cost, np.ndarray) and cost.size == 1:
        cost = cost.item()
    if not isinstance(cost, Real | np.bool_):
        raise code.bad_result(f"must return one number for a point, not {quoted(cost)}")
    return float(cost) if abs(cost) < 1e308 else np.nan  # type: ignore[operator]


def _function_of(code: UserCode) -> Function:
    options = code.options
    given = options["bounds"]
    bounds = _BOUNDS.check((-given, given) if isinstance(given, Real) else given)
    dimensions = len(bounds) if np.ndim(given) == 2 else None
    limits.check(len(bounds), limits.DIMENSIONS, "dimensions")
    try:
        minima = np.array(options["minima"], float).reshape(len(options["minima"]), dimensions or 1).tolist()
    except (TypeError, ValueError):
        raise InputError(f"minima must be a list of points, each with {dimensions or 1} coordinate(s)") from None
    return Function.of(
        code,
        ("x",),
        bounds=bounds,
        dimensions=dimensions,
        fewest_dimensions=_FEWEST.check(options["fewest_dimensions"]),
        minima=minima,
        minimum=_MINIMUM.check(options["minimum"]),
        lower_outside=options["lower_outside"],
        vectorized=options["vectorized"],
        picture=None if options.get("picture") is None else UserCode(options["picture"]),
        answer=str(options["answer"])[:40],
    )


FUNCTIONS = Registry("function", _function_of)


def built_in(title: str, bounds: Pairs, **fields: Any) -> Callable[[F], F]:
    """Decorator for a vectorised function that needs fields of `Function` which plug-ins do not have."""

    def register(costs: F) -> F:
        fields.setdefault("dimensions", len(bounds))
        code = UserCode(costs, title=title, defaults=fields.pop("defaults", None))
        FUNCTIONS.add(Function.of(code, ("x",), bounds=bounds, **fields))
        return costs

    return register


def function(
    bounds: float | tuple[float, float] | Pairs,
    minimum: float | None = None,
    *,
    minima: Sequence[Sequence[float]] = (),
    vectorized: bool = False,
    fewest_dimensions: int = 1,
    lower_outside: bool = True,
    name: str = "",
    title: str = "",
    picture: Callable[..., object] | None = None,
    answer: str = "answer",
) -> Callable[[F], F]:
    """Decorator: make a function `f(x, **keywords)` a problem that the window and the console know by name.

    It takes one point and returns its cost. Keyword defaults become options of the problem.

    Args:
        bounds: a list with one (low, high) pair for each variable. A single pair, or one number for ± that,
            allows any number of variables.
        minimum: the lowest cost within the bounds, if it is known. Experiments count successes against it.
        minima: the points at which that is reached. With any number of variables, one coordinate stands for all.
        vectorized: it takes an array of shape (points, variables), and returns one cost for each row.
        fewest_dimensions: the fewest variables that it can take, where it takes any number.
        lower_outside: it may be lower beyond its bounds, so the minimum does not hold if they are widened.
        name: what `-src` and scenarios call it, if not the function's name.
        title: what the window calls it.
        picture: a function `draw(x, pen)` that draws the answer which a point stands for; see `Pen`. It is
            also given those keywords of the function that it has too.
        answer: what such an answer is called, such as "path".

    Returns:
        A decorator, which leaves the function as it is.

    >>> import psocore
    >>> @psocore.function(bounds=[(-10, 10)] * 2, minimum=0)
    ... def booth(x):
    ...     "A tilted bowl."
    ...     return (x[0] + 2 * x[1] - 7) ** 2 + (2 * x[0] + x[1] - 5) ** 2
    >>> problem = psocore.open_problem("fun", "booth")
    >>> psocore.Run(problem, psocore.settings_for(problem, seed=1, max_epochs=99)).finish().best.round(3)
    array([1., 3.])
    """
    if callable(bounds):
        raise InputError("say where to search, as in @psocore.function(bounds=[(-5, 5), (-5, 5)])")
    options: dict[str, Any] = {"bounds": bounds, "minimum": minimum, "minima": minima, "vectorized": vectorized}
    options |= {"fewest_dimensions": fewest_dimensions, "lower_outside": lower_outside, "name": name, "title": title}
    options |= {"picture": picture, "answer": answer}
    return decorator(None, lambda code: FUNCTIONS.add(_function_of(code)), **options)
