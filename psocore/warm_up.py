"""Compiles the kernels into numba's cache at low priority: `python -m psocore.warm_up`. The window starts this."""

import os
import sys

from psocore.core.choosing import settings_for
from psocore.core.kinds import KINDS
from psocore.core.method_registry import METHODS, method_names
from psocore.core.run import Run
from psocore.files.sources import open_problem


def warm_up() -> None:
    """Each kind's usual method first, as that is needed first."""
    problems = [open_problem(name, kind.first_sample) for name, kind in KINDS.items()]
    pairs = [(problem, "auto") for problem in problems]
    pairs += [(problem, name) for problem in problems for name in method_names(problem) if name in METHODS]
    for problem, method in pairs:
        _ = Run(problem, settings_for(problem, method=method, max_epochs=1), diagnostics=True).finish().facts


if __name__ == "__main__":
    if sys.platform != "win32":  # there, the window starts it with a low priority
        os.nice(19)
    warm_up()
