"""What every command can do."""

from __future__ import annotations

from typing import ClassVar

from app.model.controls import Controls
from app.model.run_state import RunState
from app.model.tab import Steps, Tab


class Command:
    only_moves: ClassVar[bool] = False  # it only goes to another epoch, so Cancel drops it along with the slow work
    starts_anew: ClassVar[bool] = False  # it replaces the runs, so it need not wait for moves that make no difference
    needs_a_run: ClassVar[bool] = True  # it is left out while the tab is empty

    def run(self, tab: Tab) -> Steps | None:
        """A command that needs background work is a generator. It may return a command that is to be done next.

        An `InputError` ends it, and is shown to the user.
        """
        tab.controls = self.preview(tab.controls, tab.state)
        return None

    def preview(self, controls: Controls, state: RunState | None) -> Controls:
        """The controls as they will be afterwards. They are shown so at once, even while the command waits."""
        return controls

    def merged(self, later: Command) -> Command | None:
        """One command with the effect of this and the next, as for the steps of a drag; None if there is none."""
        return None

    def matters_to_next_run(self, state: RunState) -> bool:
        """Whether a new run could start differently because of this command."""
        return True


def state_of(tab: Tab) -> RunState:
    """For a command that needs a run, and so can count on one."""
    assert tab.state is not None
    return tab.state
