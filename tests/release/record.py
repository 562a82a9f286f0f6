"""Record the cases that have no record yet: python -m tests.release.record

RUN THIS ONLY ON A RELEASE, with tests/release copied into a checkout of it. On any other commit it would pin
whatever that commit does. A failing pin means that the program has changed, so no record is ever overwritten.
"""

import io
import json
import runpy
import sys
import tomllib
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from unittest.mock import patch

from tests.release.calls import CALLS
from tests.release.console import among_inputs, outcome, replay, write_scenario
from tests.release.pins import RECORDS, plain, recorded
from tests.release.scenarios import SCENARIOS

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


def extend(name, cases, observe):
    path = RECORDS / f"{name}.json"
    records = recorded(name) if path.exists() else {}
    for case in cases:
        if case not in records:
            with among_inputs():
                records[case] = observe(case)
    entries = (f"{json.dumps(case)}: {layout(record)}" for case, record in records.items())
    path.write_text("{\n" + ",\n".join(entries) + "\n}\n", "utf-8")


def main():
    lines = Path(__file__).with_name("commands.txt").read_text("utf-8").splitlines()
    commands = [line for line in lines if line and not line.startswith("#")]
    extend("scenarios", SCENARIOS, lambda name: scenario_record(SCENARIOS[name]))
    extend("commands", commands, lambda command: rounded(outcome(pso, command)))
    extend("calls", CALLS, lambda name: rounded(CALLS[name]()))


if __name__ == "__main__":
    main()
