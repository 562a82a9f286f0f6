"""The Qt-free core of Swarmscope. The names in `__all__` are its public API; all else may change."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from psocore.core.kinds import open_problem
    from psocore.core.run import Run
    from psocore.core.settings import settings_for
    from psocore.experiments.definition import load_experiment
    from psocore.experiments.runner import run_experiment
    from psocore.library import Minimizer, Result, minimize
    from psocore.support.errors import InputError

__version__ = "1.0.0"
__all__ = [
    "InputError",
    "Minimizer",
    "Result",
    "Run",
    "load_experiment",
    "minimize",
    "open_problem",
    "run_experiment",
    "settings_for",
]

# Each name is imported on first use, so that the console starts quickly.
_HOMES = {
    "InputError": "support.errors",
    "Minimizer": "library",
    "Result": "library",
    "Run": "core.run",
    "load_experiment": "experiments.definition",
    "minimize": "library",
    "open_problem": "core.kinds",
    "run_experiment": "experiments.runner",
    "settings_for": "core.settings",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
