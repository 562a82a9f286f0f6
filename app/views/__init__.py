"""The views draw a run. A view reads only snapshots, and never reads from an optimiser."""
