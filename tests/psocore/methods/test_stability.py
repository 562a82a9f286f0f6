import itertools
from types import SimpleNamespace

import numpy as np
import pytest

from psocore import open_problem, settings_for
from psocore.methods.pso import stability
from psocore.methods.pso.update import pso_equation


def moments_grow(weights):
    """Whether the mean, and the mean square, of many particles around p = g = 0 grow.

    The mean square is carried by ever rarer particles, so after each step the cloud is replaced by a
    normal one with the same second moments. The step is linear, so these evolve just as they would have.
    """
    rng, count = np.random.default_rng(0), 4000
    cloud, middle, mean_growth, square_growth = rng.normal(size=(2, count)), np.array([1.0, 0]), 0, 0
    for _ in range(60):
        stepped = []
        for x, v in (cloud, np.repeat(middle[:, None], count, axis=1)):
            v = pso_equation(SimpleNamespace(x=x, v=v, p=0, g=0), *weights, *rng.random((2, count))).total()
            stepped.append(np.array([x + v, v]))
        moments, middle = stepped[0] @ stepped[0].T / count, stepped[1].mean(axis=1)
        square_growth += np.log(np.trace(moments))
        mean_growth += np.log(np.linalg.norm(middle))
        middle /= np.linalg.norm(middle)
        cloud = np.linalg.cholesky(moments / np.trace(moments) + 1e-12 * np.eye(2)) @ rng.normal(size=(2, count))
    return mean_growth > 0, square_growth > 0


def test_the_regions_agree_with_simulated_particles_away_from_the_borders():
    seen = set()
    for w, total, share in itertools.product([-0.6, 0, 0.4, 0.7, 1.2], [0.8, 2, 3, 4.8, 7.9], [0.5, 0.9]):
        borders = stability.mean_border(w), stability.variance_border(w, share)
        if min(abs(total - border) for border in borders) > 0.35:
            weights = (w, total * share, total * (1 - share))
            expected = {(False, False): "stable", (False, True): "mean-only", (True, True): "unstable"}
            assert stability.region(weights) == expected[moments_grow(weights)], weights
            seen.add(stability.region(weights))
    assert len(seen) == 3


def test_equal_weights_give_poli_s_border():
    w = np.linspace(-0.9, 0.9, 7)
    assert stability.variance_border(w) == pytest.approx(24 * (1 - w**2) / (7 - 5 * w))


@pytest.mark.parametrize(
    ("source", "chosen", "applies", "words"),
    [
        ("sphere", {"w": 1.1}, True, "Unstable"),
        ("sphere", {"rule": "constriction"}, True, "Stable"),
        ("sphere", {"speed_limit": 0.2, "wall": "damping"}, True, "the speed limit or the damping wall"),
        ("sphere", {"rule": "spso2011"}, False, "does not apply"),
        ("sphere", {"method": "de"}, False, "does not apply"),
        ("cities8", {}, False, "does not apply"),
    ],
)
def test_it_says_when_the_theory_does_not_apply(source, chosen, applies, words):
    problem = open_problem(None, source)
    weights, message = stability.assess(problem, settings_for(problem, **chosen))
    assert (weights is not None) == applies and words in message
