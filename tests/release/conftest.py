from unittest.mock import patch

import pytest

from tests.release.console import among_inputs


@pytest.fixture(autouse=True, scope="module")
def scratch_folder():
    with among_inputs(), patch("os.fsync"):  # waiting for the disk would take a quarter of the time
        yield
