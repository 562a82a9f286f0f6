"""What every method promises, on every problem."""

import itertools

import numpy as np
import pytest

from psocore import Run, open_problem, settings_for
from psocore.core.method_registry import METHODS, method_names
from psocore.core.moves import VelocityMove
from psocore.methods.de import VARIANTS
from psocore.methods.pso.topology import TOPOLOGIES
from psocore.methods.pso.velocity_rule import RULES
from psocore.methods.pso.walls import WALLS
from psocore.methods.soma import STRATEGIES
from tests.helpers import start, state_of

SOURCES = ["branin", "quadratic", "eggholder", "sqrt(x) + y*z", "three", "cities11"]
PAIRS = [(source, method) for source in SOURCES for method in method_names(open_problem(None, source))[1:]]


def watched(source):
    """The problem, and the list of every batch of positions that it is asked about."""
    problem, asked = open_problem(None, source), []
    costs = problem.costs
    problem.costs = lambda positions: asked.append(positions.copy()) or costs(positions)
    return problem, asked, costs


def combinations(method, rng):
    """Every topology, wall, rule, variant and strategy at least once, paired at random."""
    registries = {"topology": TOPOLOGIES, "wall": WALLS, "rule": RULES, "variant": VARIANTS, "strategy": STRATEGIES}
    wheels = {name: itertools.cycle(rng.permutation(list(options)).tolist()) for name, options in registries.items()}
    for _ in range(10):
        yield {name: next(wheel) for name, wheel in wheels.items()} | {
            "method": method,
            "seed": int(rng.integers(10**6)),
            "population": max(METHODS[method].fewest_particles, int(rng.choice([1, 2, 7, 12]))),
            "w": float(rng.choice([0.4, 0.75, 1.5])),
            "speed_limit": [None, 0.3][rng.integers(2)],
            "migration": bool(rng.integers(2)),
            "max_evaluations": [None, 40][rng.integers(2)],
            "island_epochs": 4,
            "max_epochs": 8,
        }


@pytest.mark.parametrize(("source", "method"), PAIRS)
def test_the_contract(source, method):
    for chosen in combinations(method, np.random.default_rng(PAIRS.index((source, method)))):
        problem, asked, costs = watched(source)
        run = start(problem, **chosen)
        frames = [run.snapshot, *run]
        states, evaluated, end = list(map(state_of, frames)), np.concatenate(asked), frames[-1]
        assert all(later.best_cost <= earlier.best_cost for earlier, later in itertools.pairwise(frames)), chosen
        assert end.evaluations == len(evaluated) <= (chosen["max_evaluations"] or np.inf), chosen
        assert not problem.outside(evaluated).any(), chosen
        if end.found_any:
            assert not problem.outside(end.best)
            assert end.best_cost == costs(end.best[None])[0] == np.nanmin(costs(evaluated)), chosen
        if problem.kind == "tsp":
            assert (np.sort(evaluated, axis=1) == np.arange(11)).all()
        if isinstance(move := end.swarm.move, VelocityMove):
            for i, moved in enumerate(end.swarm.positions - end.previous_positions):
                assert sum(term.vector for term in move.terms_of(i)) == pytest.approx(moved, abs=1e-7), chosen
        run.seek(end.epoch // 2)
        assert [state_of(run.snapshot), *map(state_of, run)] == states[end.epoch // 2 :], chosen
        assert list(map(state_of, frames)) == states, "a later step altered an earlier swarm"


@pytest.mark.parametrize("wall", WALLS)
def test_quadratic_ends_at_its_bound_with_every_wall(wall):
    for seed in range(3):
        assert -6 <= start("quadratic", wall=wall, seed=seed, max_epochs=1000, target=-6).finish().best_cost < -5.999


@pytest.mark.slow
@pytest.mark.parametrize("chosen", [{"method": "niching"}, {"topology": "species"}], ids=str)
def test_all_four_minima_of_himmelblau_are_found_in_90_of_100_seeds(chosen):
    problem = open_problem("fun", "himmelblau")

    def finds_all(seed):
        run = Run(problem, settings_for(problem, seed=seed, max_epochs=100, **chosen), history=False)
        found = np.array([x for x, _ in run.finish().optima])
        return all(np.linalg.norm(found - minimum, axis=1).min() < 0.01 for minimum in problem.optimum.positions)

    assert sum(map(finds_all, range(100))) >= 90


@pytest.mark.parametrize("method", ["pso", "hybrid-islands", "breeding", "niching", "de", "chaotic-de", "soma"])
def test_every_method_beats_random_search(method):
    def median(name):
        ends = [start("sphere", {"dim": 4}, method=name, seed=s, max_evaluations=4000).finish() for s in range(5)]
        return np.median([end.best_cost for end in ends])

    assert median(method) < median("random") / 10


@pytest.mark.parametrize(
    ("source", "options", "method"),
    [("circle24", {}, "swap"), ("cities50", {}, "memetic"), ("five", {}, "pso"), ("five", {"clusters": 6}, "hybrid")],
)
def test_auto_says_what_it_chose(source, options, method):
    assert start(source, options).method == method
