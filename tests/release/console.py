"""What a script can observe of the console: its status, its JSON and its files, but none of its wording."""

import csv
import re
import shlex
import shutil
import tomllib
from contextlib import chdir, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import tomli_w

from tests.helpers import strict_json

INPUTS = Path(__file__).parent / "inputs"
_LINES = Path(__file__).with_name("commands.txt").read_text("utf-8").splitlines()
COMMAND_LINES = [line for line in _LINES if line and not line.startswith("#")]


@contextmanager
def among_inputs():
    """Work in a scratch folder that holds a copy of the input files."""
    with TemporaryDirectory() as folder, chdir(folder):
        shutil.copytree(INPUTS, ".", dirs_exist_ok=True)
        yield


def outcome(pso, command):
    """The files that the command writes are read and removed."""
    words = shlex.split(command)
    before = set(Path().rglob("*.*"))
    try:
        status, out, _ = pso(*words)
    except SystemExit as end:  # as argparse ends after --help
        return {"status": end.code}
    seen = {"status": status}
    if status == 0 and "--json" in words:
        seen["json"] = without_wording(strict_json(out), words)
    for path in sorted(set(Path().rglob("*.*")) - before):
        if path.suffix in (".csv", ".tour", ".toml"):  # Plots and reports came later.
            seen[path.as_posix()] = read_tour(path) if path.suffix == ".tour" else read_csv(path)
        path.unlink()
    return seen


def without_wording(document, words=("run",)):
    if words[0] == "list":
        return {title: dict.fromkeys(entries, "listed") for title, entries in document.items()}
    worded = {"notes", "warnings", "finding", *(["title"] if "-src" in words else [])}  # a file's title is its own
    document = document | {key: type(document[key]).__name__ for key in worded & document.keys()}
    return document | ({"versus": without_wording(document["versus"])} if "versus" in document else {})


def flags_of(help_text):
    """Those that begin an entry. The explanation after them may name others."""
    entries = re.findall(r"^  (-.*?)(?:  |$)", help_text, re.M)
    return [flag for entry in entries for flag in re.findall(r"(?:^|, )(--?[\w-]+)", entry)]


def write_scenario(scenario):
    Path("scenario.toml").write_text(tomli_w.dumps(scenario, multiline_strings=True), "utf-8")
    return "scenario.toml"


def plugin_flags(scenario_file):
    plugins = tomllib.loads(Path(scenario_file).read_text("utf-8")).get("plugins", [])
    return [word for path in plugins for word in ("--plugin", path)]


def replay(pso, scenario_file, *flags):
    """The result, and each run's last diagnostics: they depend on every particle, and so on every draw."""
    flags = [*plugin_flags(scenario_file), *flags]
    status, out, err = pso("run", scenario_file, "--json", "--history", "history.csv", *flags)
    assert status == 0, err
    columns = read_csv(Path("history.csv"))["columns"]
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    last_rows = {row.get("run"): row for row in rows}.values()
    swarms = [[row[name] for name in ("mean", "dispersion", "speed", "outside")] for row in last_rows]
    return {"result": without_wording(strict_json(out)), "swarms": swarms}


def read_csv(path):
    header, *rows = csv.reader(path.read_text("utf-8-sig").splitlines())
    return {"header": header, "columns": {name: [cell(row[i]) for row in rows] for i, name in enumerate(header)}}


def cell(text):
    with suppress(ValueError):
        return None if text in ("", "nan") else float(text)
    return text


def read_tour(path):
    head, cities = path.read_text("utf-8").split("TOUR_SECTION")
    fields = {key.strip(): value.strip() for key, _, value in (line.partition(":") for line in head.splitlines())}
    return {"TYPE": fields["TYPE"], "DIMENSION": fields["DIMENSION"], "TOUR_SECTION": " ".join(cities.split())}
