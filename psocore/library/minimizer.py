"""`minimize`, in the manner of scipy.optimize, and the steppable object behind it."""

from __future__ import annotations

import inspect
import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any

import numpy as np

from psocore.core.choosing import settings_for, settings_used
from psocore.core.common_settings import LARGEST_SEED
from psocore.core.keywords import own_keywords
from psocore.core.name_clashes import parts_chosen
from psocore.core.progress import has_converged
from psocore.core.run import Run
from psocore.core.settings import all_settings
from psocore.core.snapshot import Snapshot
from psocore.files.trace import tracing
from psocore.library.arguments import bounds_warning, refuse_unknown, taking_a_result, with_arguments
from psocore.library.recording import Recording
from psocore.library.result import Result
from psocore.problems.functions.general import GeneralProblem, Variables
from psocore.problems.functions.options import FunctionOptions
from psocore.support.arrays import Array
from psocore.support.errors import InputError, quoted

_SPELLED_OTHERWISE = {"seed": "rng", "max_epochs": "maxiter"}
_LIMITS = "epochs", "evaluations", "time"  # These stop rules say nothing about the quality of the answer.
_NOT_CONVERGED = "it has not converged: it was still improving, so a longer run may find a better point"
_LATER_ARGUMENTS = "trace", "equality_tolerance", "workers", "progress"
_TINY = float(np.finfo(float).eps)
_SOURCES_OF_SEEDS = (np.random.Generator, np.random.SeedSequence, np.random.BitGenerator, np.random.RandomState)


class Minimizer:
    """A minimisation that you step yourself. It takes the arguments of `minimize`, except `callback`, `trace` and
    `progress`. Its `workers` cannot be a number.

    Iterating gives the `Result` after each epoch. `run` is the `Run` underneath, whose `change` steers it.

    >>> import psocore
    >>> minimizer = psocore.Minimizer(lambda x: x @ x, [(-5, 5)] * 3, rng=1, maxiter=100)
    >>> for so_far in minimizer:
    ...     if so_far.nit == 50:
    ...         minimizer.run.change(w=0.2)
    >>> minimizer.result.fun < 1e-9
    True
    """

    _resumable = True

    def __init__(
        self,
        func: Callable[..., Any],
        bounds: Any,
        *,
        args: Any = (),
        rng: int | np.random.Generator | None = None,
        maxiter: int = 1000,
        vectorized: bool = False,
        x0: Any = None,
        integrality: Any = None,
        tied: Iterable[Sequence[int]] = (),
        fixed: Mapping[int, float] | None = None,
        constraints: Any = (),
        hard_constraints: Any = (),
        penalty: float | None = None,
        weights: Sequence[float] | None = None,
        maximise: bool = False,
        history: bool = True,
        diagnostics: bool = False,
        keep_positions: bool = False,
        preset: str | None = None,
        **settings: Any,
    ) -> None:
        if "max_epochs" in settings:
            raise InputError("max_epochs is called maxiter here, as in scipy.optimize")
        if rng is not None and settings.get("seed") is not None:
            raise InputError("seed is scipy's older name for rng; give only one of them")
        rng = settings.pop("seed", None) if rng is None else rng
        if not callable(func):
            raise InputError("func must be a function")
        tolerance, mapper = _take(settings, "equality_tolerance"), _mapper(_take(settings, "workers"), vectorized)
        refuse_unknown(settings, {*_argument_names(), *_LATER_ARGUMENTS, "callback"} - settings.keys())
        doubt = bounds_warning(bounds)
        self._problem = GeneralProblem(
            with_arguments(func, args),
            Variables(bounds, integrality, tied, fixed),
            vectorized=vectorized,
            x0=x0,
            constraints=constraints,
            hard_constraints=hard_constraints,
            weights=weights,
            maximise=maximise,
            equality_tolerance=FunctionOptions.parameter("equality_tolerance").check(tolerance),
            mapper=mapper,
        )
        if rng is None or isinstance(rng, _SOURCES_OF_SEEDS):
            rng = int(np.random.default_rng(rng).integers(LARGEST_SEED))
        for name, value in (("seed", rng), ("max_epochs", maxiter)):
            settings[name] = all_settings()[name]._replace(name=_SPELLED_OTHERWISE[name]).check(value)
        if penalty is not None:
            all_settings()["penalty"].check(penalty)  # The value is checked even if there are no constraints.
            if self._problem.is_constrained:
                settings["penalty"] = penalty
        chosen = settings_for(self._problem, preset, **settings)
        idle = sorted(settings.keys() - set(settings_used(self._problem, chosen)))
        unused = (f"{name} has no effect with this method and these settings" for name in idle)
        try:
            self.run = Run(self._problem, chosen, history=history, diagnostics=diagnostics, resumable=self._resumable)
        except (IndexError, ValueError) as error:
            if isinstance(error, InputError) or not _is_flat(bounds):
                raise
            raise InputError(
                f"bounds {quoted(bounds)} were read as those of a single input, and func failed: {error}. "
                "Give one (low, high) pair for each input; a start point goes in x0"
            ) from error
        for warning in filter(None, [doubt, *self._problem.notes, *unused]):
            warnings.warn(warning, stacklevel=2 if self._resumable else 3)
        self._recording: Recording | None = None
        if keep_positions:
            self._recording = Recording([], [], self._problem.variables.bounds, self._problem.values)
            self.run.on_new_epoch(self._record)

    def step(self) -> bool:
        """Advance one epoch. Returns False, and does nothing, once a stop rule is met."""
        return self.run.step()

    def __iter__(self) -> Iterator[Result]:
        while self.step():
            yield self.result

    @property
    def result(self) -> Result:
        """Returns the best result so far."""
        snapshot, inputs = self.run.snapshot, self._problem.variables.inputs
        if self._problem.sign * snapshot.best_cost == -np.inf:
            failure = "the function is unbounded"
        elif snapshot.breaks_a_constraint:
            failure = "the best point breaks a constraint"
        elif not snapshot.found_any:
            failure = "no allowed point with a finite value was found"
        elif snapshot.stop_reason and snapshot.settings.target is not None and snapshot.stop_reason != "target":
            failure = "the target was not reached"
        else:
            failure = ""
        is_lost = snapshot.doubts.keys() >= {"outside", "unimproved"}
        converged = self._has_converged(snapshot)
        unfinished = "" if converged or failure or snapshot.stop_reason not in _LIMITS else _NOT_CONVERGED
        return Result(
            x=inputs(snapshot.best),
            fun=snapshot.best_cost,
            nit=snapshot.epoch,
            nfev=snapshot.evaluations,
            success=not (failure or is_lost) and snapshot.stop_reason not in (None, "diverged", "user"),
            message="; ".join(
                filter(None, [snapshot.stop_message or "running", failure, unfinished, *snapshot.warnings])
            ),
            stop_reason=snapshot.stop_reason,
            seed=snapshot.settings.seed,
            violation=snapshot.violation,
            optima=[(inputs(position), cost) for position, cost in snapshot.optima],
            history=self.run.history,
            converged=converged,
            convergence=_convergence(self._problem.costs_in(self.run.progress.swarm.own_best_costs)),
            _recording=self._recording,
        )

    def _has_converged(self, snapshot: Snapshot) -> bool:
        """Returns whether the run has converged.

        The usual test is that the best cost improved by less than a millionth in the last quarter of the run, or in the
        last ten epochs if that is longer.
        """
        if not snapshot.found_any or snapshot.breaks_a_constraint or snapshot.stop_reason == "diverged":
            return False
        if snapshot.stop_reason not in (None, "user", *_LIMITS):
            return True
        since, history = snapshot.epoch - max(10, snapshot.epoch // 4), self.run.history
        if history is None or since < 0:
            return snapshot.improved_at <= since or (since >= 0 and has_converged(self.run.progress, 1e-8))
        earlier = history["best"][history["epoch"].searchsorted(since, "right") - 1]
        first = history["best"][np.isfinite(history["best"]).argmax()]
        return bool(abs(earlier - snapshot.best_cost) <= 1e-6 * max(abs(snapshot.best_cost), 1e-4 * abs(first)))

    def _record(self, snapshot: Snapshot) -> None:
        assert self._recording is not None
        positions, bests, *_ = self._recording
        if snapshot.epoch < len(positions):  # The run was rewound and changed. Earlier results keep their own lists.
            positions, bests = positions[: snapshot.epoch], bests[: snapshot.epoch]
            self._recording = self._recording._replace(positions=positions, bests=bests)
        positions.append(self._problem.variables.inputs(snapshot.swarm.positions))
        bests.append(self._problem.variables.inputs(snapshot.best))


def _take(options: dict[str, Any], name: str) -> Any:
    """Removes one of the later arguments and returns it, unless a plug-in has a keyword of that name."""
    return options.pop(name) if name in options and name not in own_keywords(parts_chosen(options)) else None


def _mapper(workers: Any, vectorized: bool) -> Any:
    if workers is None:
        return map
    if not callable(mapper := getattr(workers, "map", workers)):
        raise InputError(
            f"workers must be like map, or for minimize a number of processes (-1 for all cores); not {quoted(workers)}"
        )
    if vectorized:
        raise InputError("workers evaluate one point at a time, so they cannot be combined with vectorized")
    return mapper


@cache
def _argument_names() -> frozenset[str]:
    return frozenset(inspect.signature(Minimizer).parameters) - {"settings"}


def _convergence(costs: Array) -> float:
    with np.errstate(all="ignore"):
        relative_spread = np.std(costs) / (abs(np.mean(costs)) + _TINY)
    return float(0.01 / (relative_spread + _TINY)) if np.isfinite(relative_spread) else 0.0


def _is_flat(bounds: Any) -> bool:
    return isinstance(bounds, list | tuple | np.ndarray) and np.ndim(bounds) == 1


class _InOneGo(Minimizer):
    _resumable = False  # An exception ends `minimize`, so the run never has to continue after one.


def minimize(
    func: Callable[..., Any],
    bounds: Any,
    *,
    rng: int | np.random.Generator | None = None,
    maxiter: int = 1000,
    vectorized: bool = False,
    callback: Callable[..., Any] | None = None,
    **options: Any,
) -> Result:
    """Minimise `func` with a particle swarm, in the manner of scipy.optimize.

    Args:
        func: takes one point, an array of its inputs, and returns a number.
        bounds: one (low, high) pair for each input, or a `scipy.optimize.Bounds`.
        rng: a seed or a numpy Generator. The same seed repeats the run exactly.
        maxiter: the most epochs.
        vectorized: `func` takes an array of shape (particles, inputs), and returns a value for each row.
        callback: gets the `Result` so far after each epoch; it stops the run by returning True. As in scipy,
            one whose parameter is called `xk` gets the best point.
        **options: any setting, such as `w`, `c1`, `c2`, `population`, `topology`, `wall`, `method`, `preset`
            or `target`. `rule`, `topology` and `method` also take a function of your own. And these:
        args: further arguments of `func`.
        x0: start positions for one or more particles. It does not set the population.
        v0, p0, r1, r2, start_range, update: the rest of a swarm that is worked by hand; see the reference.
        workers: for a costly `func`, a number of processes (-1 for all cores), an executor, or a function like
            `map`. The result does not depend on it.
        progress: show a progress bar with the best value so far.
        trace: a CSV file that gets every number of every move.
        integrality: a flag for each input that must be a whole number.
        tied, fixed: groups of inputs that share one value; `{index: value}` for those that do not move.
        constraints: scipy's dicts, `LinearConstraint` or `NonlinearConstraint`, equalities included, under the
            feasibility rule; or bare functions that ask for g(x) >= 0, under a penalty. `handling` chooses otherwise.
        equality_tolerance: by how much an equality may be missed, if not what suits its scale.
        penalty: the weight, 10⁶ unless given, by which a violation is added to the cost.
        hard_constraints: the same, but `func` never sees a point that breaks one.
        weights, maximise: combine several values of `func` as a weighted sum; look for the highest.
        history, diagnostics: record the best of each epoch (on); also the mean, dispersion and speed (off).
        keep_positions: keep every epoch's positions, for `Result.positions` and `Result.animate`.

    Returns:
        A `Result`, with the best point `x`, its value `fun`, `success` and `message`.

    >>> import psocore
    >>> result = psocore.minimize(lambda x: (x[0] - 1) ** 2 + abs(x[1] - 2), [(-5, 5), (-5, 5)], rng=1, maxiter=200)
    >>> result.x.round(3), result.success
    (array([1., 2.]), True)
    """
    trace, progress, workers = (_take(options, name) for name in ("trace", "progress", "workers"))
    with ExitStack() as stack:
        if isinstance(workers, int | np.integer) and (workers > 1 or workers == -1):
            from psocore.library.workers import processes  # Importing multiprocessing would slow every other call.

            workers = stack.enter_context(processes(int(workers) if workers > 1 else os.cpu_count() or 1))
        options |= {} if workers is None or workers == 1 else {"workers": workers}
        minimizer = _InOneGo(func, bounds, rng=rng, maxiter=maxiter, vectorized=vectorized, **options)
        if trace is not None:
            stack.enter_context(tracing(minimizer.run, trace))
        if progress:
            stack.enter_context(_progress_bar(minimizer.run))
        minimizer.run.finish() if callback is None else _run_with(taking_a_result(callback), minimizer)
    return minimizer.result


@contextmanager
def _progress_bar(run: Run) -> Iterator[None]:
    from tqdm import tqdm

    def show(snapshot: Snapshot) -> None:
        bar.set_postfix_str(f"best {snapshot.best_cost:.6g}", refresh=False)
        bar.update((snapshot.evaluations if budget else snapshot.epoch) - bar.n)

    budget = run.settings.max_evaluations
    with tqdm(total=budget or run.settings.max_epochs, unit="evaluation" if budget else "epoch") as bar:
        run.on_new_epoch(show)
        yield


def _run_with(callback: Callable[[Result], Any], minimizer: Minimizer) -> None:
    while minimizer.step():
        try:
            if callback(minimizer.result):
                minimizer.run.stop()
        except StopIteration:
            minimizer.run.stop()
