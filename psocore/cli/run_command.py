"""`pso run`: one method on one problem, or a scenario."""

import os
import re
import sys
from argparse import Namespace
from contextlib import nullcontext, suppress
from pathlib import Path
from typing import Any

from psocore.cli import flags
from psocore.cli.terminal import INTERRUPTED, explaining_delay, on_interrupt, print_fields, print_json, warn
from psocore.core.history import DIAGNOSTIC_COLUMNS
from psocore.core.kinds import PROBLEM_OPTIONS
from psocore.core.problem import Problem
from psocore.core.run import Run
from psocore.core.settings import Settings, non_default_settings, settings_for, settings_used
from psocore.core.snapshot import Changes, Snapshot
from psocore.support.errors import Cancelled, InputError
from psocore.support.wording import number

_Plans = list[tuple[Settings, Changes]]


def _parser() -> flags.Parser:
    parser = flags.Parser("run", "Run one method on one problem. Example: pso -prob fun -src rastrigin -k 100")
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="A scenario to replay, or an instance in place of -src.")
    parser.add_problem_and_settings()
    add(
        "-steps",
        "--steps",
        type=flags.whole(0),
        metavar="N",
        help="Print progress every N epochs (default 1; 0: never).",
    )
    add("--diagnostics", action="store_true", help="Add mean cost, dispersion, speed and particles outside to it.")
    add("--change", action="append", default=[], metavar="EPOCH:NAME=VALUE", help="Change a setting on the way.")
    add("--until", type=flags.whole(0), metavar="EPOCH", help="Pause at this epoch, leaving max epochs as it is.")
    add("--continue", dest="resume", action="store_true", help="Run a scenario on, past the epoch it was saved at.")
    add("--out", type=Path, metavar="FILE", help="Save the result: a .tour file, or CSV.")
    add("--history", type=Path, metavar="FILE", help="Save every epoch's figures as CSV.")
    add("--save-scenario", type=Path, metavar="FILE", help="Save the run as a scenario.")
    parser.add_json()
    return parser


def main(words: list[str]) -> int:
    arguments = _parser().read(words)
    problem, plans, until = _what_to_run(arguments)
    _protect_input(arguments)
    for note in problem.notes:
        warn(f"note: {note}")
    runs: list[Run] = []
    for settings, changes in plans:
        diagnostics = arguments.diagnostics or arguments.history is not None
        with explaining_delay():
            runs.append(Run(problem, settings, changes=changes, history=diagnostics, diagnostics=diagnostics))
        if not _drive(runs[-1], until, arguments):
            break
    ends = [run.snapshot for run in runs]
    if not ends[0].found_any:
        raise InputError(f"{problem.name} had no finite value at any of the {ends[0].evaluations:,} points tried")
    try:
        _save(runs, arguments)
    finally:  # a file that cannot be written must not cost the result
        _report(ends, arguments.json)
    return INTERRUPTED if ends[-1].stop_reason == "user" else 0


def _what_to_run(arguments: Namespace) -> tuple[Problem, _Plans, int | None]:
    chosen = flags.given(arguments, Settings.parameters().values())
    changes = _changes(arguments.change)
    if arguments.file is not None:
        if arguments.source is not None:
            raise InputError("give either FILE or -src, not both")
        if _is_scenario(arguments.file):
            return _from_scenario(arguments, chosen, changes)
        arguments.source = arguments.file
    problem = flags.problem_from(arguments)
    settings = settings_for(problem, arguments.preset, **chosen)
    _warn_of_idle(problem, settings, chosen)
    return problem, [(settings, changes)], arguments.until


def _protect_input(arguments: Namespace) -> None:
    source = os.path.realpath(arguments.source or arguments.file)
    for target in (arguments.out, arguments.history, arguments.source and arguments.save_scenario):
        if target and os.path.exists(target) and os.path.realpath(target) == source:
            raise InputError(f"{target} is the input; save under another name")


def _is_scenario(name: str) -> bool:
    from psocore.files.reader import open_document

    return name.endswith(".toml") if not os.path.isfile(name) else open_document(Path(name)).kind == "scenario"


def _from_scenario(
    arguments: Namespace, chosen: dict[str, Any], changes: Changes
) -> tuple[Problem, _Plans, int | None]:
    """Flags override the file. The replay ends where the file was saved, unless told otherwise."""
    from psocore.files.scenario import load_scenario

    if arguments.preset or arguments.columns or arguments.problem:
        raise InputError("a scenario holds its own problem and settings: leave out -prob, --columns and --preset")
    scenario = load_scenario(Path(arguments.file))
    options = flags.given(arguments, PROBLEM_OPTIONS.values())
    problem = scenario.problem.with_options(**options) if options else scenario.problem
    goes_on = arguments.resume or "max_epochs" in chosen or not scenario.epoch
    saved = scenario.plans if goes_on else [plan.untimed() for plan in scenario.plans]
    plans: _Plans = []
    for settings, earlier in saved:
        merged = {epoch: {n: v for n, v in values.items() if n not in chosen} for epoch, values in earlier.items()}
        for epoch, values in changes.items():
            merged[epoch] = {**merged.get(epoch, {}), **values}
        if chosen.keys() & {"method", "rule", "topology"}:  # they bring defaults of their own
            settings = settings_for(problem, **non_default_settings(scenario.problem, settings) | chosen)
        plans.append((settings.changed(**chosen), merged))
    _warn_of_idle(problem, plans[0][0], chosen)
    return problem, plans, arguments.until if goes_on or arguments.until is not None else scenario.epoch


def _changes(texts: list[str]) -> Changes:
    changes: dict[int, dict[str, Any]] = {}
    for text in texts:
        match = re.fullmatch(r"([0-9]{1,10}):([\w-]+)=(.*)", text)
        if match is None:
            raise InputError(f"--change takes EPOCH:NAME=VALUE, such as 50:w=0.9, not {text!r}")
        parameter = Settings.parameter(match[2].replace("-", "_"))
        changes.setdefault(int(match[1]), {})[parameter.name] = parameter.parse(match[3])
    return changes


def _warn_of_idle(problem: Problem, settings: Settings, chosen: dict[str, Any]) -> None:
    for name in sorted(chosen.keys() - set(settings_used(problem, settings))):
        warn(f"note: {Settings.parameter(name).flag} has no effect with this method and these settings")


def _drive(run: Run, until: int | None, arguments: Namespace) -> bool:
    """Returns False if it was interrupted."""
    every = arguments.steps if arguments.steps is not None else 0 if arguments.json else 1
    with suppress(Cancelled, KeyboardInterrupt), on_interrupt(run.abandon):
        while True:
            if every and run.epoch % every == 0:
                print(_progress_line(run, arguments.diagnostics), file=sys.stderr if arguments.json else sys.stdout)
            with explaining_delay() if run.epoch == 0 else nullcontext():
                if run.epoch == until or not run.step():
                    return True
    run.stop()
    return False


def _progress_line(run: Run, diagnostics: bool) -> str:
    row = run.latest_row()[0]
    columns = ("best", *(DIAGNOSTIC_COLUMNS if diagnostics else ()))
    return f"epoch {run.epoch:>6}" + "".join(f"  {column} {number(row[column]):<12}" for column in columns).rstrip()


def _save(runs: list[Run], arguments: Namespace) -> None:
    if arguments.out or arguments.history or arguments.save_scenario:
        from psocore.files import results, scenario

        if arguments.out:
            results.save_result(runs[0].snapshot, arguments.out)
        if arguments.history:
            results.save_history([run.history for run in runs if run.history is not None], arguments.history)
        if arguments.save_scenario:
            plans = [scenario.Plan.of(run) for run in runs]
            scenario.save_scenario(scenario.Scenario(runs[0].problem, plans, runs[0].epoch), arguments.save_scenario)


def _report(ends: list[Snapshot], as_json: bool) -> None:
    if as_json:
        first, *others = map(_document, ends)
        print_json(first | ({"versus": others[0]} if others else {}))
        return
    for index, end in enumerate(ends):
        print("\nSide by side with:\n" if index else "", end="")
        print_fields(_fields(end))


def _document(end: Snapshot) -> dict[str, Any]:
    optimum = end.problem.optimum
    return {
        "best_cost": end.best_cost if end.found_any else None,
        "epochs": end.epoch,
        "evaluations": end.evaluations,
        "stop_reason": end.stop_reason or "paused",
        "seed": end.settings.seed,
        "method": end.method,
        "optimum": optimum and optimum.cost,
        "optimum_label": optimum and optimum.label,
    } | {fact.key: fact.value for fact in end.facts}


def _fields(end: Snapshot) -> list[tuple[str, str]]:
    problem, outside = end.problem, int(end.outside.sum())
    fields = [
        ("Problem", problem.name),
        ("Method", end.method + (" (chosen by auto)" if end.settings.method == "auto" else "")),
        ("Seed", str(end.settings.seed)),
        ("Epochs", str(end.epoch)),
        ("Evaluations", str(end.evaluations)),
        ("Stopped", end.stop_message or "paused at the epoch asked for"),
        *([("Outside", f"{outside} of {len(end.outside)} particles")] if outside else []),
        (f"Best {problem.cost_label.lower()}", number(end.best_cost, 10)),
        *([(problem.optimum.label, number(problem.optimum.cost, 10))] if problem.optimum else []),
    ]
    return fields + [(fact.label, fact.text) for fact in end.facts if fact.label]
