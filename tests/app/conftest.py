import itertools
import multiprocessing
import threading

import pytest
from PySide6.QtCore import QSettings

from app import preferences
from tests.app.user import User


@pytest.fixture(autouse=True)
def own_settings(qapp, tmp_path_factory, monkeypatch):
    monkeypatch.setattr("app.run_tab.tab.fresh_seed", itertools.count(1000).__next__)  # so that a failure repeats
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path_factory.mktemp("settings")))
    preferences.remember("odds", False)  # or every step of every test would wait for a hundred runs


@pytest.fixture(autouse=True)
def little_background_work(monkeypatch, request):
    """A lesson's verdict makes do with its fewest runs, and a heatmap with fewer cells and a tenth of its time."""
    if "sharp_heatmap" not in request.keywords:
        monkeypatch.setattr("app.views.map_view._MOST_NUMBERS", 40_000)
    monkeypatch.setattr("app.model.evidence.MOST_SECONDS", 0)
    monkeypatch.setattr("app.views.sampler._SECONDS_ALLOWED", 0.2)


@pytest.fixture
def user(qtbot):
    """A fresh window. Afterwards no thread or process of its making may be left."""
    threads = set(threading.enumerate())
    user = User()
    yield user
    user.leave()
    assert set(threading.enumerate()) <= threads and not multiprocessing.active_children()
    assert not user.answers, "an expected dialog never came"


def pytest_collection_modifyitems(items):
    """Opening the real window takes half a second, so the quick tests leave it out and test the model."""
    for item in items:
        if "qtbot" in item.fixturenames:
            item.add_marker(pytest.mark.slow)
