"""How the window shows each kind of problem. Importing one registers it."""

from app.kinds import clusters, function_variations, functions, knapsacks, tours
from app.kinds.kind_view import KIND_VIEWS, view_of

__all__ = ["KIND_VIEWS", "clusters", "function_variations", "functions", "knapsacks", "tours", "view_of"]
