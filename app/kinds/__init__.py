"""How the window shows each kind of problem. Importing one registers it."""

from app.kinds import clusters, function_variations, functions, knapsacks, tours
from app.kinds.problem_ui import PROBLEM_UIS, arrangement_of, ui_of

__all__ = [
    "PROBLEM_UIS",
    "arrangement_of",
    "clusters",
    "function_variations",
    "functions",
    "knapsacks",
    "tours",
    "ui_of",
]
