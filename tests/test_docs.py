"""The examples in the docs run, and their links lead somewhere."""

import re
import shlex
import subprocess
import sys

import pytest

from psocore.methods.choice import METHODS
from psocore.methods.pso.topologies import TOPOLOGIES
from psocore.problems.functions.benchmarks import FUNCTIONS
from tests.conftest import QT_ERROR
from tests.helpers import ROOT, start

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def blocks(page):
    return re.findall(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', PAGES[page].read_text("utf-8"), re.M | re.S)


@pytest.mark.parametrize("page", ["README.md", "formats.md", "reference.md", "teaching.md"])
def test_the_examples_run(page, pso, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ran = 0
    for language, title, text in blocks(page):
        if title:
            (tmp_path / title).write_text(text, "utf-8")
        if language == "python":
            exec(text, {})
            ran += 1
        for program, *words in map(shlex.split, text.splitlines() if language == "sh" else ()):
            if program.endswith("pso"):
                assert pso(*words)[0] == 0, words
                ran += 1
            elif program == "swarmscope" and not QT_ERROR:
                assert subprocess.run([sys.executable, "-m", "app", *words]).returncode == 0, words
    assert ran or any(title for _, title, _ in blocks(page))


def test_the_additions_of_the_architecture_page_work():
    added = {}
    try:
        for _, _, text in blocks("architecture.md"):
            exec(text, added)
        METHODS["climbers"] = added["HillClimbers"]
        for chosen in ({"topology": "chain"}, {"method": "climbers"}):
            assert start("booth", max_epochs=100, **chosen).finish().best == pytest.approx([1, 3], abs=0.1)
    finally:
        for registry, name in ((FUNCTIONS, "booth"), (TOPOLOGIES, "chain"), (METHODS, "climbers")):
            registry.pop(name, None)


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGES[page].read_text("utf-8")):
        path = PAGES[page].parent / target if target else PAGES[page]
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]
