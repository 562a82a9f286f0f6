"""How the window shows each kind of problem. Importing one registers it."""

from app.kinds import clusters, functions, tours
from app.kinds.kind_view import KIND_VIEWS

__all__ = ["KIND_VIEWS", "clusters", "functions", "tours"]
