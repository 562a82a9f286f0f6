"""Makes sense of arguments as users of scipy and pyswarms write them, or says how to write them here."""

import inspect
import re
from collections.abc import Callable, Collection, Mapping
from difflib import get_close_matches
from functools import partial
from typing import Any

import numpy as np

from psocore.core.name_clashes import parts_chosen
from psocore.core.settings import all_settings
from psocore.library.result import Result
from psocore.support.arrays import Array
from psocore.support.errors import InputError, quoted
from psocore.support.wording import exact

_NAMES_OF_A_POINT = re.compile(r"x_?\w?|point|params")
_IN_OTHER_PROGRAMS = {
    "popsize": "use population, the number of particles; scipy's popsize is that divided by the number of inputs",
    **dict.fromkeys(("n_particles", "swarmsize", "swarm_size", "pop_size", "particles"), "use population"),
    **dict.fromkeys(("iters", "max_iter", "iterations", "epochs"), "use maxiter"),
    **dict.fromkeys(("tol", "atol", "ftol", "xtol"), "use min_spread, min_step or stall_epochs to stop early"),
    **dict.fromkeys(("maxfev", "maxfun"), "use max_evaluations"),
    **dict.fromkeys(("omega", "inertia"), "use w"),
    "options": "give each setting as an argument of its own, as in w=0.7",
    "maximize": "it is spelled maximise here",
    "polish": "no local search follows; for that, give result.x to scipy.optimize.minimize",
    "init": "use x0 or start_range",
    **dict.fromkeys(("disp", "verbose"), "use progress=True"),
    **dict.fromkeys(("n_processes", "n_jobs", "processes"), "use workers"),
    "jac": "a swarm uses no gradient",
}


def bounds_warning(bounds: Any) -> str:
    """Returns a warning if the bounds may have been meant differently, such as pyswarms' (lows, highs).

    If (lows, highs) cannot be read as pairs at all, it is refused.
    """
    try:
        rows = np.array(bounds, dtype=float) if isinstance(bounds, list | tuple | np.ndarray) else np.empty(0)
    except (TypeError, ValueError, OverflowError):
        return ""
    if rows.shape == (2,) and rows[0] < rows[1]:
        low, high = map(exact, rows)
        return (
            f"bounds {quoted(bounds)} were read as the range of a single input. To say so, write [({low}, {high})]. "
            f"If they are a start point, write minimize(func, [(low, high), (low, high)], x0=[{low}, {high}])"
        )
    if rows.ndim != 2 or len(rows) != 2 or not (rows[0] < rows[1]).all() or np.array_equal(rows, rows.T):
        return ""
    pairs = list(zip(*rows.tolist(), strict=True))
    advice = f"if they are (lows, highs), write one (low, high) pair for each input: {quoted(pairs)}"
    is_spelled_so = isinstance(bounds, tuple) and not isinstance(bounds[0], tuple)
    pinned = rows[:, 0] == rows[:, -1]
    if rows.shape[1] != 2 or (rows[:, 0] > rows[:, 1]).any() or (pinned.any() if is_spelled_so else pinned.all()):
        raise InputError(f"bounds {quoted(bounds)} leave nothing to search; {advice}")
    return f"bounds were read as two (low, high) pairs; {advice}" if is_spelled_so else ""


def refuse_unknown(settings: Mapping[str, Any], arguments: Collection[str]) -> None:
    known = {*arguments, *all_settings(), *(name for part in parts_chosen(settings) for name in part.parameters)}
    for name in sorted(settings.keys() - known):
        nearest = " or ".join(get_close_matches(name.lower(), sorted(known), 3, 0.65))
        hint = _IN_OTHER_PROGRAMS.get(name) or (f"did you mean {nearest}?" if nearest else "help(minimize) lists them")
        raise InputError(f"unknown setting {quoted(name)}; {hint}")


def with_arguments(func: Callable[..., Any], args: Any) -> Callable[..., Any]:
    """Returns `func` with `args` added to each call. A list is one argument, unless `func` can only take several."""
    if isinstance(args, list) and not _accepts(func, 2) and _accepts(func, 1 + len(args)):
        args = tuple(args)
    args = args if isinstance(args, tuple) else (args,)
    return partial(_with_arguments_behind, func, args) if args else func  # Unlike a lambda, this can be pickled.


def _with_arguments_behind(func: Callable[..., Any], args: tuple[Any, ...], x: Array) -> Any:
    return func(x, *args)


def _accepts(func: Callable[..., Any], count: int) -> bool:
    try:
        inspect.signature(func).bind(*[None] * count)
    except (TypeError, ValueError):
        return False
    return True


def taking_a_result(callback: Callable[..., Any]) -> Callable[[Result], Any]:
    """Wraps a callback so that it takes a `Result`. As in scipy, its parameter names say what it wants."""
    try:
        parameters = inspect.signature(callback).parameters
    except (TypeError, ValueError):
        return callback
    first = next(iter(parameters.values()), None)
    if not _accepts(callback, 1) and _accepts(callback, 2):
        return lambda result: callback(result.x, result.convergence)
    if "convergence" in list(parameters)[1:]:
        return lambda result: callback(_Point.of(result), convergence=result.convergence)
    if first and first.name == "intermediate_result" and first.kind is not first.POSITIONAL_ONLY:
        return lambda result: callback(intermediate_result=result)
    if first and _NAMES_OF_A_POINT.fullmatch(first.name):
        return lambda result: callback(_Point.of(result))
    return callback


class _Point(np.ndarray[Any, Any]):
    """Holds the best point, and has the attributes of its result too, because a callback may name the result `x`."""

    _result: Result | None = None

    @classmethod
    def of(cls, result: Result) -> Array:
        point = result.x.view(cls)
        point._result = result
        return point

    def __getattr__(self, name: str) -> Any:
        return getattr(self._result, name)

    def __getitem__(self, key: Any) -> Any:
        return self._result[key] if isinstance(key, str) and self._result else np.asarray(self)[key]

    def __array_wrap__(self, array: Array, context: Any = None, return_scalar: bool = False) -> Any:
        return array[()] if return_scalar else np.asarray(array)
