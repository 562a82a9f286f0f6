"""Describes the settings that an exercise often does not state, although its answer depends on them."""

from psocore.core.choosing import settings_used
from psocore.core.problem import BoxProblem, Problem
from psocore.core.settings import Settings
from psocore.core.start import Start
from psocore.methods.pso.by_hand import ORDERS, ByHand
from psocore.methods.pso.walls import WALLS
from psocore.support.wording import listing, number


def is_by_hand(problem: Problem, settings: Settings) -> bool:
    """Returns whether the user has given any numbers of the swarm, such as x0 or r1."""
    given = [*settings.of(ByHand).given, *["x0"] * bool(settings.of(Start).x0)]
    return any(name in given for name in settings_used(problem, settings))


def assumptions(problem: Problem, settings: Settings) -> dict[str, str]:
    """Returns a sentence for each of the topology, the order of updating and the wall, if the run uses it."""
    used, said = settings_used(problem, settings), {}
    if "topology" in used:
        said["topology"] = (
            f"Topology {settings.topology}: {settings.part('topology').help.partition('. ')[0].rstrip('.')}."
        )
    if "rule" in used:
        said["update"] = ORDERS[settings.of(ByHand).update]
    if "wall" in used and isinstance(problem, BoxProblem):
        ranges = [f"{number(low)} to {number(high)}" for low, high in zip(problem.low, problem.high, strict=True)]
        bounds = listing(ranges[:1] if len(set(ranges)) == 1 else ranges, 3)
        said["wall"] = f"Bounds {bounds}, {settings.wall} wall: {WALLS[settings.wall].help}"
    return said
