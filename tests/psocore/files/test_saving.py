import errno
import os
import subprocess
import sys

import pytest

from psocore import InputError
from psocore.files.text import write_file


@pytest.fixture
def earlier(tmp_path):
    path = tmp_path / "points.txt"
    path.write_text("earlier")
    return path


@pytest.mark.parametrize(("call", "code"), [("fsync", errno.ENOSPC), ("replace", errno.EROFS)])
def test_a_full_disk_or_a_read_only_folder_leaves_the_earlier_file_whole(earlier, monkeypatch, call, code):
    def fail(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(os, call, fail)
    with pytest.raises(InputError, match=f"cannot save .*points.txt: {os.strerror(code)}"):
        write_file(earlier, "later")
    assert earlier.read_text() == "earlier" and list(earlier.parent.iterdir()) == [earlier]


def test_a_kill_during_saving_leaves_the_earlier_file_whole(earlier):
    script = (
        "import os, sys, pathlib; from psocore.files.text import write_file;"
        "os.fsync = lambda _: os._exit(9); write_file(pathlib.Path(sys.argv[1]), 'later')"
    )
    assert subprocess.run([sys.executable, "-c", script, earlier]).returncode == 9
    assert earlier.read_text() == "earlier"


def test_a_missing_folder_and_a_folder_in_the_way_are_refused(tmp_path):
    for path in (tmp_path / "nowhere" / "file", tmp_path):
        with pytest.raises(InputError, match="cannot save"):
            write_file(path, "text")
