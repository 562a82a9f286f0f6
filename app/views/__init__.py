"""The pictures. A view draws snapshots; it never reaches into an optimiser."""
