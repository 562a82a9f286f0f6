"""`minimize`, in the manner of scipy.optimize, and the steppable object behind it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from psocore.core.run import Run
from psocore.core.settings import LARGEST_SEED, Settings, settings_for
from psocore.problems.functions.general import GeneralProblem, Variables
from psocore.support.arrays import Array
from psocore.support.errors import InputError

_SPELLED_OTHERWISE = {"seed": "rng", "max_epochs": "maxiter"}
_SOURCES_OF_SEEDS = (np.random.Generator, np.random.SeedSequence, np.random.BitGenerator)
_FEASIBLE = 1e-8


@dataclass(frozen=True)
class Result:
    x: Array
    fun: float  # with any penalty for broken constraints
    nit: int
    nfev: int
    success: bool
    message: str
    stop_reason: str | None
    seed: int | None
    violation: float  # how far x is from meeting the soft constraints
    optima: list[tuple[Array, float]] = field(repr=False)  # of methods that divide the swarm
    history: Array | None = field(repr=False)

    def __getitem__(self, name: str) -> Any:
        return vars(self)[name]


class Minimizer:
    """A minimisation that you step yourself. docs/reference.md describes the arguments."""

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
        penalty: float = 1e6,
        weights: Sequence[float] | None = None,
        maximise: bool = False,
        history: bool = True,
        diagnostics: bool = False,
        preset: str | None = None,
        **settings: Any,
    ) -> None:
        for name in _SPELLED_OTHERWISE.keys() & settings.keys():
            raise InputError(f"{name} is called {_SPELLED_OTHERWISE[name]} here, as in scipy.optimize")
        if not callable(func):
            raise InputError("func must be a function")
        args = args if isinstance(args, tuple) else (args,)
        self._problem = GeneralProblem(
            (lambda x: func(x, *args)) if args else func,
            Variables(bounds, integrality, tied, fixed),
            vectorized=vectorized,
            x0=x0,
            constraints=constraints,
            hard_constraints=hard_constraints,
            penalty=penalty,
            weights=weights,
            maximise=maximise,
        )
        if rng is None or isinstance(rng, _SOURCES_OF_SEEDS):
            rng = int(np.random.default_rng(rng).integers(LARGEST_SEED))
        for name, value in (("seed", rng), ("max_epochs", maxiter)):
            settings[name] = Settings.parameter(name)._replace(name=_SPELLED_OTHERWISE[name]).check(value)
        chosen = settings_for(self._problem, preset, **settings)
        self.run = Run(self._problem, chosen, history=history, diagnostics=diagnostics)

    def step(self) -> bool:
        """Advance one epoch. Returns False, and does nothing, once a stop rule is met."""
        return self.run.step()

    def __iter__(self) -> Iterator[Result]:
        while self.step():
            yield self.result

    @property
    def result(self) -> Result:
        """The best so far."""
        snapshot, inputs = self.run.snapshot, self._problem.variables.inputs
        violation = float(self._problem.violations(snapshot.best[None])[0])
        if self._problem.sign * snapshot.best_cost == -np.inf:
            failure = "the function is unbounded"
        elif not snapshot.found_any:
            failure = "no allowed point with a finite value was found"
        elif violation > _FEASIBLE:
            failure = "the best point breaks a constraint"
        elif snapshot.stop_reason and snapshot.settings.target is not None and snapshot.stop_reason != "target":
            failure = "the target was not reached"
        else:
            failure = ""
        return Result(
            x=inputs(snapshot.best),
            fun=snapshot.best_cost,
            nit=snapshot.epoch,
            nfev=snapshot.evaluations,
            success=not failure and snapshot.stop_reason not in (None, "diverged", "user"),
            message="; ".join(filter(None, [snapshot.stop_message or "running", failure])),
            stop_reason=snapshot.stop_reason,
            seed=snapshot.settings.seed,
            violation=violation,
            optima=[(inputs(position), cost) for position, cost in snapshot.optima],
            history=self.run.history,
        )


def minimize(
    func: Callable[..., Any],
    bounds: Any,
    *,
    rng: int | np.random.Generator | None = None,
    maxiter: int = 1000,
    vectorized: bool = False,
    callback: Callable[[Result], Any] | None = None,
    **options: Any,
) -> Result:
    """Minimise `func` within `bounds`, one (low, high) pair for each of its inputs.

    With `vectorized`, `func` takes an array of shape (particles, dimensions). `callback` gets the
    result so far after each epoch, and stops the run by returning True or raising StopIteration.
    The `options` are those of `Minimizer`, and any setting such as `w`, `population` or `topology`.
    """
    minimizer = Minimizer(func, bounds, rng=rng, maxiter=maxiter, vectorized=vectorized, **options)
    if callback is None:
        minimizer.run.finish()
        return minimizer.result
    while minimizer.step():
        try:
            if callback(minimizer.result):
                minimizer.run.stop()
        except StopIteration:
            minimizer.run.stop()
    return minimizer.result
