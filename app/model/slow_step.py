"""The phases of a slow step, and their captions."""

import numpy as np

from app.model.controls import Controls
from app.model.display import Phase
from app.model.run_state import RunState
from app.model.tour_move import operations_in
from psocore.core.method import PHASES
from psocore.core.method_registry import chosen_method
from psocore.core.snapshot import Snapshot

_MOST_OPERATIONS = 20  # A slow step shows at most this many swaps or reversals.


def phases_of(state: RunState, controls: Controls) -> tuple[Phase, ...]:
    """Returns the phases of the last step of both runs. An inspected tour gets a phase for each swap or reversal."""
    names = [name for name in PHASES if any(name in _captions(snapshot) for snapshot in state.snapshots)]
    selected = controls.display.selected
    count = 0 if selected is None else len(operations_in(state.snapshots[controls.side], selected))
    operations = np.linspace(1, count, min(count, _MOST_OPERATIONS)).round().astype(int).tolist()
    return tuple(
        Phase(name, f"{index} of {len(names)}", operation)
        for index, name in enumerate(names, 1)
        for operation in (operations if name == "move" and operations else [None])
    )


def caption_of(snapshot: Snapshot, phase: Phase) -> str:
    return f"{phase.place}  {_captions(snapshot).get(phase.name, 'This method has no such phase')}"


def _captions(snapshot: Snapshot) -> dict[str, str]:
    return chosen_method(snapshot.problem, snapshot.settings).phases(snapshot.swarm)
