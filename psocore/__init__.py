"""Particle swarm optimisation that you can step, rewind and extend: the Qt-free core of Swarmscope.

To minimise a function:             minimize, Minimizer, Result
To step a built-in problem:         open_problem, settings_for, Run, tracing
To compare settings over seeds:     load_experiment, run_experiment
To add your own code:               function, velocity_rule, topology, method, Particles, Pen, load_plugin

These names are the public API; all else may change. `help()` on each shows an example.

>>> import psocore
>>> psocore.minimize(lambda x: (x[0] - 1) ** 2 + x[1] ** 2, [(-5, 5), (-5, 5)], rng=1, maxiter=100).x.round(3) + 0
array([1., 0.])
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

import psocore.methods  # registers the built-in methods
import psocore.problems  # noqa: F401 (and the kinds of problem)
from psocore.core.choosing import settings_for
from psocore.core.method_registry import method
from psocore.core.particles import Particles
from psocore.core.run import Run
from psocore.files.sources import open_problem
from psocore.methods.pso.topology import topology
from psocore.methods.pso.velocity_rule import velocity_rule
from psocore.problems.functions.function import function
from psocore.problems.functions.pen import Pen
from psocore.support.errors import InputError

if TYPE_CHECKING:
    from psocore.experiments.definition import load_experiment
    from psocore.experiments.runner import run_experiment
    from psocore.files.trace import tracing
    from psocore.library.minimizer import Minimizer, minimize
    from psocore.library.result import Result
    from psocore.plugins import load_plugin

__version__ = "1.1.0"
__all__ = [
    "InputError",
    "Minimizer",
    "Particles",
    "Pen",
    "Result",
    "Run",
    "function",
    "load_experiment",
    "load_plugin",
    "method",
    "minimize",
    "open_problem",
    "run_experiment",
    "settings_for",
    "topology",
    "tracing",
    "velocity_rule",
]

# These are imported on first use, so that the console starts quickly.
_HOMES = {
    "Minimizer": "library.minimizer",
    "Result": "library.result",
    "load_experiment": "experiments.definition",
    "load_plugin": "plugins",
    "minimize": "library.minimizer",
    "run_experiment": "experiments.runner",
    "tracing": "files.trace",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    """Tab completion offers the public names, and not the packages behind them."""
    return [*__all__, "__version__"]
