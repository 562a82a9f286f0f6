"""The run: window, console, library and experiments all step one of these."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Iterator
from typing import Any

import numpy as np

from psocore.core.checkpoints import Checkpoints
from psocore.core.history import History
from psocore.core.method import Evaluator
from psocore.core.problem import Problem
from psocore.core.progress import Progress, active_rules
from psocore.core.settings import Settings, check_fit, settings_for
from psocore.core.snapshot import Changes, Snapshot
from psocore.methods.choice import choose_method
from psocore.support import clock
from psocore.support.arrays import Array
from psocore.support.errors import InputError

_TRAIL_EPOCHS = 5
_DIVERGENCE_CHECK_EPOCHS = 8  # no allowed weights can carry a swarm from the limit to overflow in so few


def fresh_seed() -> int:
    """Short enough to read off a projector."""
    return int.from_bytes(os.urandom(4)) % 100_000


def checked_change(values: dict[str, Any]) -> dict[str, Any]:
    for name in values:
        if not Settings.parameter(name).live:
            raise InputError(f"{name} cannot change during a run")
    return {name: Settings.parameter(name).check(value) for name, value in values.items()}


def check_plan(problem: Problem, settings: Settings, changes: Changes) -> None:
    check_fit(problem, settings)
    for _, values in sorted(changes.items()):
        settings = settings.changed(**checked_change(dict(values)))
        check_fit(problem, settings)


class Run:
    """One method on one problem. Making it places and evaluates the swarm: that is epoch 0.

    `changes` are settings to change on the way, by epoch. `rewind_bytes` is the memory to spend on
    making `seek` quick; without it, going back replays the run from its seed.
    """

    def __init__(
        self,
        problem: Problem,
        settings: Settings | None = None,
        *,
        changes: Changes | None = None,
        history: bool = True,
        diagnostics: bool = False,
        rewind_bytes: int = 0,
    ) -> None:
        settings = settings or settings_for(problem)
        self.problem = problem
        self.start_settings = settings if settings.seed is not None else settings.changed(seed=fresh_seed())
        self.changes = {epoch: checked_change(dict(values)) for epoch, values in sorted((changes or {}).items())}
        check_plan(problem, self.start_settings, self.changes)
        self._rng = np.random.Generator(np.random.SFC64(self.start_settings.seed))  # numpy's fastest
        self._first_generator_state = self._rng.bit_generator.state
        self._evaluate = Evaluator(problem, self._rng)
        self._method = choose_method(problem, settings.method)(problem, self._evaluate, self._rng)
        self._history = History(problem, settings.population, diagnostics) if history else None
        self._checkpoints = Checkpoints(rewind_bytes)
        self._trail: deque[Array] = deque(maxlen=_TRAIL_EPOCHS if rewind_bytes else 1)
        self.furthest = -1  # the last epoch that has been reached
        self.stop_reason: str | None = None
        self._start()

    @property
    def epoch(self) -> int:
        return self._progress.epoch

    @property
    def method(self) -> str:
        """The method at work, which `auto` may have chosen."""
        return self._method.name

    @property
    def snapshot(self) -> Snapshot:
        return Snapshot(self.problem, self.settings, self.method, self._progress, self.stop_reason, tuple(self._trail))

    @property
    def history(self) -> Array | None:
        """One row for each epoch up to the furthest, with named columns; thinned in very long runs."""
        return None if self._history is None else self._history.table()

    def latest_row(self) -> Array:
        """The history's columns for the current epoch, recorded or not."""
        return (self._history or History(self.problem, 1, False)).row(self._progress)

    def step(self) -> bool:
        """Advance one epoch. Returns False, and does nothing, once the run has stopped."""
        if self.stop_reason:
            return False
        self._advance()
        return True

    def __iter__(self) -> Iterator[Snapshot]:
        while self.step():
            yield self.snapshot

    def finish(self) -> Snapshot:
        while not self.stop_reason:
            self._advance()
        return self.snapshot

    def change(self, **values: Any) -> None:
        """Change live settings from this epoch on. After a rewind this branches: the old future is dropped."""
        values = {
            name: value for name, value in checked_change(values).items() if value != getattr(self.settings, name)
        }
        if not values:
            return
        settings = self.settings.changed(**values)
        check_fit(self.problem, settings)
        self.changes = {epoch: earlier for epoch, earlier in self.changes.items() if epoch <= self.epoch}
        self.changes[self.epoch] = self.changes.get(self.epoch, {}) | values
        if self.epoch < self.furthest:
            self.furthest = self.epoch
            self._checkpoints.forget_after(self.epoch)
            if self._history:
                self._history.forget_after(self.epoch)
        self._use(settings)
        self.stop_reason = self._reason_to_stop()

    def seek(self, epoch: int) -> None:
        """Go back or forward to an epoch, or as near as the stop rules allow."""
        saved = self._checkpoints.at_or_before(max(0, epoch))
        if saved and not saved.progress.epoch <= self.epoch <= epoch:
            self._rng.bit_generator.state = saved.generator_state
            self._use(self.settings_at(saved.progress.epoch))
            self._trail.clear()
            self._trail += (then.swarm.positions for then in self._checkpoints.leading_up_to(epoch, _TRAIL_EPOCHS))
            self._arrive(saved.progress)
        elif epoch < self.epoch:
            self._start()
        while self.epoch < epoch and self.stop_reason in (None, "time", "user"):
            self._advance()

    def stop(self) -> None:
        self.stop_reason = self.stop_reason or "user"

    def abandon(self) -> None:
        """From another thread: end the step under way with `Cancelled`. The run is of no use afterwards."""
        self._evaluate.cancelled = True

    def settings_at(self, epoch: int) -> Settings:
        earlier = [values for changed_at, values in self.changes.items() if changed_at <= epoch]
        merged = {name: value for values in earlier for name, value in values.items()}
        return self.start_settings.changed(**merged) if merged else self.start_settings

    def _use(self, settings: Settings) -> None:
        self.settings = settings
        self._rules = active_rules(settings)
        self._evaluate.budget = settings.max_evaluations

    def _start(self) -> None:
        began = clock.now()
        self._rng.bit_generator.state = self._first_generator_state
        self._evaluate.count = 0
        self._use(self.start_settings)
        swarm = self._method.start(self.start_settings)
        best = swarm.costs.argmin()
        self._trail.clear()
        self._arrive(
            Progress(
                epoch=0,
                swarm=swarm,
                previous_positions=swarm.positions,
                best=swarm.positions[best],
                best_cost=float(swarm.costs[best]),
                improved_at=0,
                evaluations=self._evaluate.count,
                seconds=clock.now() - began,
            )
        )

    def _advance(self) -> None:
        began = clock.now()
        epoch, last, _, best, best_cost, improved_at, _, seconds, _ = self._progress
        swarm = self._method.step(last, self.settings, epoch)
        epoch += 1
        leader = swarm.own_best_costs.argmin()
        if (cost := swarm.own_best_costs.item(leader)) < best_cost:
            best, best_cost, improved_at = swarm.own_bests[leader].copy(), cost, epoch
        diverged = epoch % _DIVERGENCE_CHECK_EPOCHS == 0 and self._method.has_diverged(swarm)
        seconds += clock.now() - began
        count = self._evaluate.count
        self._arrive(Progress(epoch, swarm, last.positions, best, best_cost, improved_at, count, seconds, diverged))

    def _arrive(self, progress: Progress) -> None:
        self._progress, self._evaluate.count = progress, progress.evaluations
        self._trail.append(progress.swarm.positions)
        if progress.epoch in self.changes:
            self._use(self.settings.changed(**self.changes[progress.epoch]))
        if progress.epoch > self.furthest:
            self.furthest = progress.epoch
            if self._history:
                self._history.record(progress)
            if self._checkpoints.wants(progress.epoch):
                self._checkpoints.save(progress, self._rng.bit_generator.state)
        self.stop_reason = self._reason_to_stop()

    def _reason_to_stop(self) -> str | None:
        progress = self._progress
        if progress.epoch < self.furthest:  # it went on from here before, however long the replay takes
            return None
        if progress.diverged:
            return "diverged"
        for name, rule, value in self._rules:
            if rule.is_met(progress, value, self.problem):
                return name
        return "converged" if progress.swarm.finished else None
