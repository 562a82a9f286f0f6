"""The examples in the docs run, and their links lead somewhere."""

import doctest
import inspect
import pydoc
import re
import shlex
import subprocess
import sys

import pytest

import psocore
from psocore.core.method_registry import METHODS
from tests.conftest import QT_ERROR
from tests.helpers import ROOT

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def blocks(page):
    return re.findall(r'^```(\w+)(?: title="(.+?)")?\n(.*?)^```', PAGES[page].read_text("utf-8"), re.M | re.S)


@pytest.mark.parametrize(
    "page",
    [
        "formats.md",
        "plugins.md",
        *(pytest.param(page, marks=pytest.mark.slow) for page in ("reference.md", "teaching.md")),
    ],
)
def test_the_examples_run(page, pso, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ran, exported = 0, False
    for language, title, text in blocks(page):
        if title:
            (tmp_path / title).write_text(text, "utf-8")
        if language == "python" and not title:
            exec(text, {})
            ran += 1
        for program, *words in map(shlex.split, text.splitlines() if language == "sh" else ()):
            if program.endswith("pso"):
                assert pso(*words)[0] == 0, words
                ran += 1
            elif program == "swarmscope" and "--export" in words and not QT_ERROR and not exported:
                exported = True  # One on each page is enough, since the tests of launching try every format.
                assert subprocess.run([sys.executable, "-m", "app", *words]).returncode == 0, words
    assert ran or any(title for _, title, _ in blocks(page))


def test_the_readme_s_command_runs(pso):
    (command,) = re.findall(r"`pso (-.*?)`", PAGES["README.md"].read_text("utf-8"))
    assert pso(*command.split())[0] == 0


@pytest.mark.parametrize("name", ["psocore", *psocore.__all__])
def test_help_shows_an_example_that_runs(name):
    public = getattr(psocore, name, psocore)
    assert name in [*dir(psocore), "psocore"] and ">>> " in pydoc.render_doc(public)
    if inspect.isfunction(public):
        assert all(f"{argument}" in public.__doc__ for argument in inspect.signature(public).parameters)
        assert "Returns:" in public.__doc__
    members = vars(public).items() if inspect.isclass(public) else ()
    for each in [public, *(member for key, member in members if not key.startswith("_"))]:
        example = doctest.DocTestParser().get_doctest(each.__doc__ or "", {}, name, None, 0)
        report = []
        assert not doctest.DocTestRunner().run(example, out=report.append).failed, "".join(report)


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", PAGES[page].read_text("utf-8")):
        path = PAGES[page].parent / target if target else PAGES[page]
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_every_method_is_linked_to_its_sources():
    manual = PAGES["algorithms.md"].read_text("utf-8")
    assert [name for name in METHODS if f"(references.md#{name})" not in manual] == []
