"""A release's lessons and experiments open whole, and give the runs that they gave."""

import pytest

from tests.release.pins import assert_kept, recorded
from tests.release.shipped_files import opened

RECORDS = recorded("shipped")


@pytest.mark.parametrize("name", RECORDS)
def test_it_opens_as_it_did(name):
    assert_kept(RECORDS[name], opened(name))
