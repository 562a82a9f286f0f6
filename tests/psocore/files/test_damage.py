import numpy as np
import pytest

from tests.psocore.files.damage import READERS, attempt


@pytest.mark.parametrize("name", READERS)
@pytest.mark.slow
def test_damage_gives_our_own_error_or_something_that_works(name):
    rng, attempts = np.random.default_rng(0), 150
    accepted = sum(attempt(name, rng) for _ in range(attempts))
    assert 0 < accepted < attempts
