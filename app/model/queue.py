"""The first-in-first-out queue in which a tab's commands wait.

A command is carried out to its end before the next one begins, however long its background work takes.
So the outcome depends on the order of the commands, and never on their timing.
"""

from collections import deque
from collections.abc import Callable
from itertools import takewhile
from typing import Any

from app.jobs.job import Executor, Job, JobSlot
from app.model.commands.command import Command
from app.model.tab import Steps, Tab
from psocore.support.errors import InputError


class CommandQueue:
    def __init__(self, tab: Tab, executor: Executor, on_rest: Callable[[], object]) -> None:
        """`on_rest` is called whenever the queue has done all that it can for the moment."""
        self._tab, self._on_rest = tab, on_rest
        self.slot = JobSlot(executor)
        self._waiting: deque[Command] = deque()
        self._current: tuple[Command, Steps] | None = None
        # These skipped moves are carried out after all if the new run fails to start.
        self._passed_over: list[Command] = []

    @property
    def commands(self) -> list[Command]:
        """Returns the command that is running, followed by the commands that wait."""
        return [self._current[0], *self._waiting] if self._current else list(self._waiting)

    def add(self, command: Command) -> None:
        if self._waiting and (both := self._waiting[-1].merged(command)):
            self._waiting[-1] = both
        else:
            self._waiting.append(command)
        self._drain()

    def clear(self) -> None:
        self.slot.cancel()
        self._waiting.clear()
        self._current = None

    def _drain(self) -> None:
        self._pass_over_needless_moves()
        while self._waiting and not self._current:
            command = self._waiting.popleft()
            self._current = command, self._steps_of(command)
            self._resume(None)
            self._pass_over_needless_moves()
        self._on_rest()

    def _steps_of(self, command: Command) -> Steps:
        tab, passed_over, self._passed_over = self._tab, self._passed_over, []
        try:
            if (tab.state or not command.needs_a_run) and (following := (yield from command.run(tab) or ())):
                self._waiting.appendleft(following)
        except InputError as error:
            self._waiting.extendleft(reversed(passed_over))
            tab.notify(tab.refused.emit, str(error))

    def _resume(self, outcome: Any) -> None:
        """Continues the current command until it asks for background work or ends."""
        assert self._current is not None
        steps = self._current[1]
        try:
            work = steps.throw(outcome) if isinstance(outcome, InputError) else steps.send(outcome)
        except BaseException as end:
            self._current = None
            if not isinstance(end, StopIteration):
                raise
            return

        def done(outcome: Any) -> None:
            if job.cancelled():
                self._waiting = deque(command for command in self._waiting if not command.only_moves)
            self._resume(outcome)
            self._drain()

        job = Job(work.perform, done, lambda why: done(InputError(why)), label=work.label, may_give_up=True)
        self.slot.start(job)

    def _pass_over_needless_moves(self) -> None:
        """Cancels a slow epoch or a long rewind if a waiting command will replace the runs anyway."""
        commands, tab, state = self.commands, self._tab, self._tab.state
        if state is None or not any(command.starts_anew for command in commands[1:]):
            return
        moves = list(takewhile(lambda command: not command.matters_to_next_run(state), commands))
        if moves and commands[len(moves)].starts_anew:
            self.clear()
            self._waiting += commands[len(moves) :]
            self._passed_over = moves
            for move in moves:
                tab.controls = move.preview(tab.controls, state)
