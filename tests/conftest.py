import compileall
import gc
import os

import pytest
from hypothesis import settings

from tests.helpers import ROOT, SHARED, forget_plugins

os.environ["QT_QPA_PLATFORM"] = os.environ.get("SWARMSCOPE_TEST_PLATFORM", "offscreen")
os.environ["MPLBACKEND"] = "Agg"
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # The test workers fill the cores, and idle threads would spin.
gc.set_threshold(20_000)  # Importing and compiling make many objects and little garbage.
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

try:
    import PySide6.QtWidgets  # noqa: F401

    pytest_plugins = ["pytestqt.plugin"]
    QT_ERROR = None
except ImportError as error:
    if os.environ.get("CI"):
        raise
    collect_ignore = ["app"]
    QT_ERROR = error


def pytest_addoption(parser):
    if QT_ERROR:
        for name in ("qt_api", "qt_log_level_fail", "qt_log_ignore"):
            parser.addini(name, "unused without Qt", "linelist")


def pytest_configure(config):
    """Compiles the source once. Where Python may not cache bytecode, each process that a test starts would do it."""
    if not hasattr(config, "workerinput"):
        for package in ("app", "psocore"):
            compileall.compile_dir(ROOT / package, quiet=2)


def pytest_collection_finish():
    gc.freeze()  # the modules live on, and going through them makes each collection slow


def pytest_terminal_summary(terminalreporter):
    if QT_ERROR:
        from app.requirements import advice_for_import

        terminalreporter.write_line(f"The window was not tested. {advice_for_import(QT_ERROR)}")


@pytest.fixture(autouse=True)
def no_plugins_left_over():
    yield
    forget_plugins()


@pytest.fixture
def shared():
    if not SHARED.is_dir():
        pytest.skip("the public data in ../shared/data is absent")
    return SHARED


@pytest.fixture
def pso(capsys):
    """Runs the console program in this process; gives its status, stdout and stderr."""
    from psocore.cli.main import main

    def run(*words):
        status = main([str(word) for word in words])
        return status, *capsys.readouterr()

    return run
