import pytest

from tests.app.model.rig import Rig


@pytest.fixture
def rig(tmp_path):
    return Rig(tmp_path)


@pytest.fixture
def slow_epochs(monkeypatch):
    """Every epoch goes to the background, as one of a second and a half would."""
    monkeypatch.setattr("app.model.run_state._QUICK_SECONDS", -1)
