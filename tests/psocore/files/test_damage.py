import numpy as np
import pytest

from tests.psocore.files.damage import READERS, attempt


@pytest.mark.parametrize("name", READERS)
@pytest.mark.parametrize(("seed", "attempts"), [(0, 100), pytest.param(1, 200, marks=pytest.mark.slow)])
def test_damage_gives_our_own_error_or_something_that_works(name, seed, attempts):
    rng = np.random.default_rng(seed)
    accepted = sum(attempt(name, rng) for _ in range(attempts))
    assert 0 < accepted < attempts
