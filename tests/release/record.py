"""Record the cases that have no record yet: python -m tests.release.record

To pin a release, add its commit to `RELEASES`, cases for what is new in it, and its lessons to `shipped/`. Copy
tests/release into a checkout of that commit, run this there, and copy `records/` back. `test_completeness.py` then
says what has no case yet. A failing pin means that the program has changed, so no record is ever overwritten.
"""

import io
import json
import runpy
import subprocess
import sys
import tomllib
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from unittest.mock import patch

import psocore
from psocore.cli.main import COMMANDS
from psocore.core.choosing import PRESETS
from psocore.core.kinds import KINDS, all_options
from psocore.core.settings import all_settings
from psocore.core.touch import TOUCHES
from tests.helpers import forget_plugins
from tests.release.calls import CALLS
from tests.release.console import COMMAND_LINES, among_inputs, flags_of, outcome, replay, write_scenario
from tests.release.pins import RECORDS, RELEASES, plain, recorded
from tests.release.scenarios import SCENARIOS
from tests.release.shipped_files import FILES, opened

RELEASE = RELEASES[-1]
DIGITS = 10  # more than the comparison looks at


def pso(*words):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        try:
            with patch.object(sys, "argv", ["pso", *words]):
                runpy.run_module("psocore", run_name="__main__")
        except SystemExit as end:
            return end.code, out.getvalue(), err.getvalue()


def scenario_record(scenario):
    seen = replay(pso, write_scenario(scenario), "--save-scenario", "saved.toml")
    return {"saved": tomllib.loads(Path("saved.toml").read_text("utf-8"))} | rounded(seen)


def rounded(value):
    return json.loads(json.dumps(plain(value)), parse_float=lambda text: float(f"{float(text):.{DIGITS}g}"))


def layout(record):
    """A line for each part of a record, so that it can be read and searched."""
    if isinstance(record, dict):
        return "{\n" + ",\n".join(f"  {json.dumps(key)}: {json.dumps(part)}" for key, part in record.items()) + "\n}"
    return "[\n" + ",\n".join(f"  {json.dumps(part)}" for part in record) + "\n]"


def offered():
    """What the release has, by its own registries and help."""
    parameters = {**all_settings(), **all_options()}
    choices = {name: list(each.kind.options) for name, each in parameters.items() if hasattr(each.kind, "options")}
    choices |= {"preset": list(PRESETS), "kind": list(KINDS), "do": list(TOUCHES), "source": [*KINDS["fun"].samples()]}
    flags = {command: flags_of(pso(command, "--help")[1]) for command in COMMANDS}
    return {"names": list(parameters), "choices": choices, "flags": flags}


def write(name, records):
    entries = (f"{json.dumps(case)}: {layout(record)}" for case, record in records.items())
    (RECORDS / RELEASE).mkdir(exist_ok=True)
    (RECORDS / RELEASE / f"{name}.json").write_text("{\n" + ",\n".join(entries) + "\n}\n", "utf-8")


def extend(name, cases, observe):
    known, records = recorded(name), recorded(name, [RELEASE])
    for case in cases:
        if case not in known:
            with among_inputs():
                records[case] = observe(case)
            forget_plugins()
    write(name, records)


def main():
    comparison = ["git", "diff", "--quiet", RELEASE, "--", ".", ":!tests"]
    if subprocess.run(comparison, cwd=Path(psocore.__file__).parents[1]).returncode:
        sys.exit(f"{psocore.__file__} is not in a clean checkout of {RELEASE}, so nothing was recorded.")
    write("offered", offered())
    extend("scenarios", SCENARIOS, lambda name: scenario_record(SCENARIOS[name]))
    extend("commands", COMMAND_LINES, lambda command: rounded(outcome(pso, command)))
    extend("calls", CALLS, lambda name: rounded(CALLS[name]()))
    extend("shipped", FILES, lambda name: rounded(opened(name)))


if __name__ == "__main__":
    main()
