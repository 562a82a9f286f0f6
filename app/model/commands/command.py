"""The base class of all commands."""

from __future__ import annotations

from typing import ClassVar

from app.model.controls import Controls
from app.model.run_state import RunState
from app.model.tab import Steps, Tab


class Command:
    # True means that the command only goes to another epoch. Cancel drops such commands together with the slow work.
    only_moves: ClassVar[bool] = False
    # True means that the command replaces the runs, so earlier moves that do not affect it can be skipped.
    starts_anew: ClassVar[bool] = False
    needs_a_run: ClassVar[bool] = True  # True means that the command is skipped while the tab has no run.

    def run(self, tab: Tab) -> Steps | None:
        """Carries out the command. An `InputError` ends the command, and is shown to the user.

        If the command needs background work, this method is a generator. The generator may return another command,
        which is carried out next.
        """
        tab.controls = self.preview(tab.controls, tab.state)
        return None

    def preview(self, controls: Controls, state: RunState | None) -> Controls:
        """Returns the controls as they will be after this command. The window shows them while the command waits."""
        return controls

    def merged(self, later: Command) -> Command | None:
        """Returns one command that has the effect of this one and `later`, or None if they cannot be merged.

        For example, the many small steps of a drag are merged.
        """
        return None

    def matters_to_next_run(self, state: RunState) -> bool:
        """Returns whether a new run could start differently because of this command."""
        return True


def state_of(tab: Tab) -> RunState:
    """Returns the state of the tab. Call it only from a command with `needs_a_run`, where the state is never None."""
    assert tab.state is not None
    return tab.state
