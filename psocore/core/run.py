"""Defines `Run`, which the window, the console, the library and experiments all use to step a method."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterator
from copy import deepcopy
from typing import Any

import numpy as np

from psocore.core.checkpoints import Checkpoints, Hidden
from psocore.core.choosing import check_fit, settings_for
from psocore.core.evaluator import Evaluator
from psocore.core.history import History
from psocore.core.method_registry import chosen_method
from psocore.core.plan import Changes, Plan, Touches, checked_change
from psocore.core.problem import Problem
from psocore.core.progress import Progress, active_rules
from psocore.core.settings import Settings
from psocore.core.snapshot import Snapshot
from psocore.core.stepping import first_epoch, next_epoch
from psocore.core.streams import generator
from psocore.core.touch import Touch
from psocore.support import limits
from psocore.support.arrays import Array
from psocore.support.errors import InputError

_SHORTEST_TRAIL, _LONGEST_TRAIL = 5, 200  # epochs
_TRAIL_NUMBERS = 200_000


def fresh_seed() -> int:
    """Returns a random seed that is short enough to read from a projector."""
    return int.from_bytes(os.urandom(4)) % 100_000


class Run:
    """A run applies one method to one problem. Creating it places and evaluates the swarm, which is epoch 0.

    Args:
        problem: from `open_problem`.
        settings: from `settings_for`; the problem's defaults if left out.
        changes: settings to change on the way, as `{epoch: {name: value}}`.
        touches: what a scenario recorded of a person's touches, by epoch.
        history: record the epoch, evaluations and best cost as it goes.
        diagnostics: record the mean cost, dispersion, speed and particles outside too.
        rewind_bytes: the memory to spend on making `seek` quick. Without it, going back replays from the seed.
        resumable: after an exception within a step, it can go on as if there had been none. That costs a little time.

    >>> import psocore
    >>> problem = psocore.open_problem("fun", "sphere")
    >>> run = psocore.Run(problem, psocore.settings_for(problem, seed=1, max_epochs=80))
    >>> run.step(), run.epoch
    (True, 1)
    >>> end = run.finish()
    >>> end.stop_reason, end.best_cost < 1e-6, end.swarm.positions.shape
    ('epochs', True, (20, 2))
    """

    def __init__(
        self,
        problem: Problem,
        settings: Settings | None = None,
        *,
        changes: Changes | None = None,
        touches: Touches | None = None,
        history: bool = True,
        diagnostics: bool = False,
        rewind_bytes: int = 0,
        resumable: bool = True,
    ) -> None:
        settings = settings or settings_for(problem)
        self.start_problem, self._resumable = problem, resumable
        self.touches = {epoch: tuple(made) for epoch, made in (touches or {}).items()}
        self._before_last_touch: tuple[Progress, Hidden] | None = None
        self.start_settings = settings if settings.seed is not None else settings.changed(seed=fresh_seed())
        self.changes = {epoch: checked_change(settings, values) for epoch, values in sorted((changes or {}).items())}
        self.plan.check(problem)
        self._rng = generator(self.start_settings.seed)
        self._evaluate = Evaluator(problem, self._rng)
        self._method = chosen_method(problem, settings)(self._evaluate, self._rng)
        self._hidden_at_first = self._hidden()
        self._history = History(problem, settings.population, diagnostics) if history else None
        self._checkpoints, self._rewinds = Checkpoints(rewind_bytes), rewind_bytes > 0
        fitting = _TRAIL_NUMBERS // (settings.population * problem.dimensions)
        self._trail_epochs = min(max(fitting, _SHORTEST_TRAIL), _LONGEST_TRAIL) if rewind_bytes else 1
        self._trail: deque[Array] = deque(maxlen=self._trail_epochs)
        self._listeners: list[Callable[[Snapshot], object]] = []
        self.furthest = -1  # the last epoch that has been reached
        self.stop_reason: str | None = None
        self._progress: Progress
        self._start()

    @property
    def epoch(self) -> int:
        """Returns the number of epochs that have been done."""
        return self._progress.epoch

    @property
    def progress(self) -> Progress:
        """Returns the raw state, for loops in which a snapshot of every epoch would be too slow."""
        return self._progress

    @property
    def problem(self) -> Problem:
        """Returns the problem, including the touches (changes made by hand) up to this epoch."""
        return self._progress.problem

    @property
    def plan(self) -> Plan:
        """Returns the settings, changes and touches that are needed to repeat this run."""
        return Plan(self.start_settings, dict(self.changes), dict(self.touches))

    @property
    def method(self) -> str:
        """Returns the name of the method in use. If the setting is `auto`, this is the method that was chosen."""
        return self._method.name

    @property
    def has_user_code(self) -> bool:
        return bool(self.problem.code or self.settings.user_parts)

    @property
    def snapshot(self) -> Snapshot:
        """Returns a read-only view of the current epoch.

        It has `epoch`, `evaluations`, `best`, `best_cost`, `stop_reason` and `swarm`.
        """
        return Snapshot(self.settings, self.method, self._progress, self.stop_reason, tuple(self._trail))

    @property
    def history(self) -> Array | None:
        """Returns a table with named columns and a row for each epoch reached. A very long run keeps only some rows."""
        return None if self._history is None else self._history.table()

    def latest_row(self) -> Array:
        """Returns the history row of the current epoch, even if that row is not recorded."""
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
        """Step until a stop rule is met. Returns the last snapshot."""
        while not self.stop_reason:
            self._advance()
        return self.snapshot

    def change(self, /, **values: Any) -> None:
        """Change live settings from this epoch on. If the run was rewound, its later epochs are discarded."""
        values = {
            name: value
            for name, value in checked_change(self.settings, values).items()
            if value != getattr(self.settings, name)
        }
        if not values:
            return
        settings = self.settings.changed(**values)
        check_fit(self.problem, settings)
        self._drop_future()
        self.changes[self.epoch] = self.changes.get(self.epoch, {}) | values
        self._use(settings)
        self.stop_reason = self._reason_to_stop()

    def touch(self, touch: Touch) -> None:
        """Apply a touch to the swarm or the problem at this epoch, and record it. Later epochs are discarded."""
        earlier, current = self.touches.get(self.epoch, ()), (self._progress, self._hidden())
        merged = earlier[-1].merged(touch) if earlier and self._before_last_touch else None
        if merged and self._before_last_touch:
            earlier, touch, before = earlier[:-1], merged, self._before_last_touch
        else:
            limits.check(1 + sum(map(len, self.touches.values())), limits.TOUCHES, "touches in one run")
            before = current
        try:
            self._restore(before[1])
            touched = touch.apply(before[0], self._rng)
        except BaseException:
            self._restore(current[1])
            raise
        self._drop_future()
        self.touches[self.epoch], self._before_last_touch = (*earlier, touch), before
        self._stand_at(touched)
        self.stop_reason = self._reason_to_stop()

    def preview(self) -> Snapshot:
        """Returns the next epoch as it will be with the current settings. The run itself does not advance."""
        before = self._hidden()
        try:
            return Snapshot(
                self.settings, self.method, next_epoch(self._method, self._progress, self.settings), None, ()
            )
        finally:
            self._restore(before)

    def seek(self, epoch: int) -> None:
        """Go back or forward to an epoch, or as near as the stop rules allow."""
        saved = self._checkpoints.at_or_before(max(0, epoch))
        if saved and not saved.progress.epoch <= self.epoch <= epoch:
            self._restore(saved.hidden)
            self._use(self.plan.settings_at(saved.progress.epoch))
            self._trail.clear()
            last_touch = max((touched for touched in self.touches if touched < epoch), default=-1)
            recent = self._checkpoints.leading_up_to(saved.progress.epoch, self._trail_epochs)
            self._trail += (then.swarm.positions for then in recent if then.epoch > last_touch)
            self._arrive(saved.progress)
        elif epoch < self.epoch:
            self._start()
        while self.epoch < epoch and self.stop_reason in (None, "time", "user"):
            self._advance()

    def on_new_epoch(self, listener: Callable[[Snapshot], object]) -> Callable[[], None]:
        """Call `listener` with the current snapshot, and then for each epoch that is reached for the first time.

        Returns a function that ends this.
        """
        self._listeners.append(listener)
        listener(self.snapshot)
        return lambda: self._listeners.remove(listener)

    def stop(self) -> None:
        """End the run here, with the reason `user`."""
        self.stop_reason = self.stop_reason or "user"

    def abandon(self) -> None:
        """End the current step with `Cancelled`. Call this from another thread. The run cannot be used afterwards."""
        self._evaluate.cancelled = True

    def _drop_future(self) -> None:
        self.changes = {epoch: values for epoch, values in self.changes.items() if epoch <= self.epoch}
        self.touches = {epoch: made for epoch, made in self.touches.items() if epoch <= self.epoch}
        if self.epoch < self.furthest:
            self.furthest = self.epoch
            self._checkpoints.forget_after(self.epoch)
            if self._history:
                self._history.forget_after(self.epoch)

    def _stand_at(self, touched: Progress) -> None:
        """Take over the state after a touch. A particle that was moved by hand starts a new trail.

        If the problem has changed, all particles do, because they have not evaluated their old places on it.
        """
        old, new = self._progress.swarm.positions, touched.swarm.positions
        if old.shape == new.shape and touched.problem is self._progress.problem:
            moved = (old != new).any(axis=1, keepdims=True)
            self._trail = deque((np.where(moved, new, then) for then in self._trail), self._trail.maxlen)
        else:
            self._trail = deque([new], self._trail.maxlen)
        self._progress = touched
        if self._history and self.furthest == 0:  # A swarm that was replaced before its first move found nothing.
            self._history.forget_after(-1)
            self._history.record(touched)

    def _hidden(self) -> Hidden:
        memory = self._method.memory
        return self._rng.bit_generator.state, deepcopy(memory) if memory else {}

    def _restore(self, hidden: Hidden) -> None:
        self._rng.bit_generator.state, self._method.memory = deepcopy(hidden)

    def _use(self, settings: Settings) -> None:
        self.settings = settings
        self._rules = active_rules(settings)
        self._evaluate.budget = settings.max_evaluations

    def _start(self) -> None:
        self._restore(self._hidden_at_first)
        self._use(self.start_settings)
        first = first_epoch(self._method, self.start_problem, self.start_settings)
        self._trail.clear()
        self._arrive(first)

    def _advance(self) -> None:
        before = self._hidden() if self._resumable else None
        try:
            progress = next_epoch(self._method, self._progress, self.settings)
        except BaseException:  # Undo the failed step, so that the run can continue as if it had not happened.
            if before:
                self._restore(before)
            raise
        self._arrive(progress)

    def _arrive(self, progress: Progress) -> None:
        """Make this epoch the current one.

        History and checkpoints hold an epoch as it was before any touches, so the touches are applied again each time.
        """
        self._progress = progress
        self._trail.append(progress.swarm.positions)
        if self.changes and progress.epoch in self.changes:
            self._use(self.settings.changed(**self.changes[progress.epoch]))
        if progress.epoch > self.furthest:
            self.furthest = progress.epoch
            if self._history:
                self._history.record(progress)
            if self._rewinds and self._checkpoints.wants(progress.epoch):
                self._checkpoints.save(progress, self._hidden())
            for listener in self._listeners:
                listener(self.snapshot)
        if self.touches:
            self._replay_touches()
        self.stop_reason = self._reason_to_stop()

    def _replay_touches(self) -> None:
        self._before_last_touch = None
        for touch in self.touches.get(self.epoch, ()):
            try:
                self._stand_at(touch.apply(self._progress, self._rng))
            except InputError as error:
                raise InputError(f"the touch at epoch {self.epoch} cannot be made: {error}") from None

    def _reason_to_stop(self) -> str | None:
        progress = self._progress
        # The run passed this epoch before, so even a slow replay must not stop here.
        if progress.epoch < self.furthest:
            return None
        if progress.diverged:
            return "diverged"
        for name, rule, value in self._rules:
            if rule.is_met(progress, value, progress.problem):
                return name
        return "converged" if progress.swarm.finished and not self.settings.restart else None
