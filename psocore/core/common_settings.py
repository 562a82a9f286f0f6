"""Declares the settings that several methods share."""

from dataclasses import dataclass

from psocore.core.parameters import Choice, Declared, Number, Switch, Whole, declare
from psocore.support import limits

LARGEST_SEED = 2**63 - 1
_SMALL = Number(0, limits.MAGNITUDE, 0.001)
_COUNT = Whole(1, 10**15, 100)
_SCHEDULES = {
    "budget": "It ends with the epochs or the evaluations, whichever run out first.",
    "epochs": "It ends at max epochs, even if the evaluations run out long before.",
}


@dataclass(frozen=True)
class RunSettings(Declared):
    population: int = declare(
        20,
        "Population",
        Whole(1, limits.POPULATION, 5),
        "How many particles search at once. More of them miss less, but each epoch costs more evaluations.",
        classic_flag="-n",
        prominent=True,
    )
    seed: int | None = declare(
        None, "Seed", Whole(0, LARGEST_SEED), "Decides all random numbers: the same seed repeats a run exactly."
    )
    schedule: str = declare(
        "budget",
        "Schedule",
        Choice(_SCHEDULES),
        "When a weight that changes over the run reaches its final value.",
        live=True,
    )


@dataclass(frozen=True)
class Restarts(Declared):
    restart: bool = declare(
        False, "Restart", Switch(), "Place a new swarm whenever this one has converged. The best is kept.", live=True
    )
    restart_spread: float = declare(
        1e-4,
        "Restart within",
        Number(0, 1, 0.0001),
        "The swarm has converged when most personal bests lie this near the best, as a share of the diagonal.",
        live=True,
    )


@dataclass(frozen=True)
class Probes(Declared):
    best_of_all: bool = declare(
        True, "Best of all", Switch(), "A point that a plug-in evaluates by itself can be the best of the run."
    )


@dataclass(frozen=True)
class StopRules(Declared):
    max_epochs: int = declare(
        10_000,
        "Max epochs",
        Whole(0, 1_000_000_000, 100),
        "The run stops after this many epochs. In one epoch every particle moves once.",
        live=True,
        classic_flag="-k",
        prominent=True,
    )
    target: float | None = declare(
        None, "Target cost", Number(-1e300, 1e300), "Stop once the best is this good.", live=True
    )
    max_evaluations: int | None = declare(
        None,
        "Max evaluations",
        _COUNT,
        "Stop after this many evaluations. This is the fair way to compare methods.",
        live=True,
    )
    max_seconds: float | None = declare(
        None, "Max seconds", Number(0, 1e9, 1), "Stop after this much computing time.", live=True
    )
    stall_epochs: int | None = declare(
        None, "Stall epochs", _COUNT, "Stop when the best has not improved for this many epochs.", live=True
    )
    min_step: float | None = declare(
        None, "At rest below", _SMALL, "Stop when no particle has moved as far as this.", live=True
    )
    min_spread: float | None = declare(
        None, "Min spread", _SMALL, "Stop when best and worst particle differ in cost by less than this.", live=True
    )


@dataclass(frozen=True)
class Weights(Declared):
    """Holds the three weights that every kind of swarm has, whether its positions are points or tours."""

    w: float = declare(
        0.4,
        "Inertia w",
        Number(-100, 100, 0.05),
        "How much of its last move a particle keeps. Low values settle quickly; from about 1 the swarm explodes.",
        live=True,
        classic_flag="-w",
        prominent=True,
        slider=(0, 1.2),
        tuned=(0, 1),
    )
    c1: float = declare(
        2.0,
        "Cognitive c1",
        Number(0, 100),
        "The pull toward the particle's personal best. High values make particles independent.",
        live=True,
        classic_flag="-c1",
        prominent=True,
        slider=(0, 4),
        tuned=(0, 4),
    )
    c2: float = declare(
        2.0,
        "Social c2",
        Number(0, 100),
        "The pull toward the best place found in its neighbourhood. High values gather the swarm sooner.",
        live=True,
        classic_flag="-c2",
        prominent=True,
        slider=(0, 4),
        tuned=(0, 4),
    )
