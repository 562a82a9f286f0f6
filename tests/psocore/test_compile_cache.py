"""Each process here imports a kernel whose helper stands in another file."""

import subprocess
import sys

import pytest

from tests.helpers import ROOT

KERNEL = "from psocore.support.jit import compiled\nfrom helper import h\n@compiled\ndef k(x):\n    return h(x)\n"
HELPER = "from psocore.support.jit import inner\n@inner\ndef h(x):\n    return x + {}\n"
FULL_DISK = """
from numba.core.caching import IndexDataCacheFile
def refuse(*_): raise OSError(28, "No space left on device")
IndexDataCacheFile._open_for_write = refuse
"""


@pytest.fixture
def call(tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL)

    def call(added, before=""):
        """Gives the result, and how often it came from the cache."""
        (tmp_path / "helper.py").write_text(HELPER.format(added))
        script = f"import sys; sys.path += [{str(ROOT)!r}]\n{before}\n"
        script += "from kernel import k\nprint(k(1), len(k.stats.cache_hits))"
        done = subprocess.run([sys.executable, "-B", "-c", script], cwd=tmp_path, capture_output=True, text=True)
        assert not done.stderr
        return tuple(map(int, done.stdout.split()))

    return call


@pytest.mark.slow
def test_a_changed_helper_a_damaged_cache_and_a_full_disk_all_lead_to_compiling(call, tmp_path, monkeypatch):
    monkeypatch.delenv("NUMBA_CACHE_DIR", raising=False)
    assert [call(1), call(1), call(2)] == [(2, 0), (2, 1), (3, 0)]
    for path in (tmp_path / "__pycache__").iterdir():
        path.write_bytes(path.read_bytes()[:40])
    assert call(2, FULL_DISK) == (3, 0)
