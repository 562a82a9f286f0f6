"""`pso run`: one method on one problem, or a scenario."""

import os
import re
import sys
from argparse import Namespace
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any

from psocore.cli import flags
from psocore.cli.run_report import report
from psocore.cli.targets import check_targets
from psocore.cli.terminal import INTERRUPTED, explaining_delay, on_interrupt, say_where, warn
from psocore.core.choosing import choices_after, settings_for, settings_used
from psocore.core.history import DIAGNOSTIC_COLUMNS
from psocore.core.keywords import own_keywords
from psocore.core.name_clashes import loaded_keywords, names_with_loaded_plugins, without
from psocore.core.plan import Changes, Plan
from psocore.core.problem import Problem
from psocore.core.run import Run
from psocore.core.settings import Settings, chooses_a_part
from psocore.files import results
from psocore.files.scenario import SIDE_NAMES, Scenario, load_scenario, save_scenario
from psocore.support.errors import Cancelled, InputError, look_up
from psocore.support.wording import number


def _parser() -> flags.Parser:
    parser = flags.Parser("run", "Run one method on one problem. Example: pso -prob fun -src rastrigin -k 100")
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="A scenario to replay, or an instance in place of -src.")
    add(
        "-steps",
        "--steps",
        type=flags.whole(0),
        metavar="N",
        help="Print progress every N epochs (default 1; 0: never).",
    )
    add("--diagnostics", action="store_true", help="Also print the mean cost, dispersion, speed and particles outside.")
    add("--change", action="append", default=[], metavar="EPOCH:NAME=VALUE", help="Change a setting during the run.")
    add("--until", type=flags.whole(0), metavar="EPOCH", help="Pause at this epoch, leaving max epochs as it is.")
    add(
        "--continue",
        dest="resume",
        action="store_true",
        help="Continue a scenario past the epoch at which it was saved.",
    )
    add("--out", type=Path, metavar="FILE", help="Save the result: a .tour file, or CSV.")
    add("--history", type=Path, metavar="FILE", help="Save every epoch's figures as CSV.")
    add("--trace", type=Path, metavar="FILE", help="Save every number of every move as CSV, the random ones included.")
    add("--save-scenario", type=Path, metavar="FILE", help="Save the run as a scenario.")
    parser.add_json()
    parser.add_problem_and_settings()
    return parser


def main(words: list[str]) -> int:
    arguments = _parser().read(words)
    scenario, until = _what_to_run(arguments)
    problem = scenario.problem
    check_targets(arguments, problem)
    for note in problem.notes:
        warn(f"note: {note}")
    runs: list[Run] = []
    for side, plan in enumerate(scenario.plans):
        diagnostics = arguments.diagnostics or arguments.history is not None
        with explaining_delay():
            runs.append(
                Run(
                    problem,
                    plan.settings,
                    changes=plan.changes,
                    touches=plan.touches,
                    history=diagnostics,
                    diagnostics=diagnostics,
                )
            )
        with _tracing(runs[0], arguments.trace) if arguments.trace and not side else nullcontext():
            if not _drive(runs[-1], until, arguments, scenario, side):
                break
    ends = [run.snapshot for run in runs]
    if not (ends[0].found_any or ends[0].breaks_a_constraint):
        raise InputError(f"{problem.name} had no finite value at any of the {ends[0].evaluations:,} points tried")
    for name, end in zip(SIDE_NAMES, ends, strict=False):
        for warning in end.warnings:
            warn(f"warning{f' (run {name})' * (len(ends) > 1)}: {warning}")
    try:
        _save(runs, arguments)
    finally:  # The result is reported even if a file cannot be written.
        report(ends, arguments.json)
    return INTERRUPTED if ends[-1].stop_reason == "user" else 0


def _tracing(run: Run, path: Path) -> AbstractContextManager[None]:
    from psocore.files.trace import tracing  # Importing this at the top would slow every start.

    return tracing(run, path)


def _what_to_run(arguments: Namespace) -> tuple[Scenario, int | None]:
    """Returns the scenario to run, and the epoch at which to pause, or None."""
    chosen = flags.settings_given(arguments)
    changes = _changes(arguments.change)
    if arguments.file is not None:
        if arguments.source is not None:
            raise InputError("give either FILE or -src, not both")
        if _is_scenario(arguments.file):
            return _from_scenario(arguments, chosen, changes)
        arguments.source = arguments.file
    problem = flags.problem_from(arguments)
    settings = flags.settings_from(arguments, problem)
    _warn_of_idle(problem, settings, chosen)
    return Scenario(problem, [Plan(settings, _changes_without(changes, _idle_keywords(settings)))]), arguments.until


def _is_scenario(name: str) -> bool:
    from psocore.files.reader import open_document

    return name.endswith(".toml") if not os.path.isfile(name) else open_document(Path(name)).kind == "scenario"


def _from_scenario(arguments: Namespace, chosen: dict[str, Any], changes: Changes) -> tuple[Scenario, int | None]:
    """Loads a scenario and applies the flags to it. By default, the replay ends at the epoch at which it was saved."""
    if arguments.preset or arguments.columns or arguments.sheet or arguments.problem:
        raise InputError("a scenario holds its own problem and settings: leave out -prob, --columns and --preset")
    scenario = load_scenario(Path(arguments.file))
    options = flags.options_given(arguments)
    problem = scenario.problem.with_options(**options) if options else scenario.problem
    goes_on = arguments.resume or "max_epochs" in chosen or not scenario.epoch
    saved = scenario.plans if goes_on else [plan.untimed() for plan in scenario.plans]
    plans = [_overridden(plan, scenario.problem, problem, chosen, changes) for plan in saved]
    _warn_of_idle(problem, plans[0].settings, chosen)
    as_saved = not (options or chosen or changes)
    replay = scenario._replace(plans=plans) if as_saved else Scenario(problem, plans, scenario.epoch)
    return replay, arguments.until if goes_on or arguments.until is not None else scenario.epoch


def _overridden(plan: Plan, was: Problem, problem: Problem, chosen: dict[str, Any], changes: Changes) -> Plan:
    settings = plan.settings
    parts = {name: value for name, value in chosen.items() if chooses_a_part(name)}
    idle = _idle_keywords(settings.changed(**parts))
    chosen = without(chosen, idle)
    merged = _changes_without(plan.changes, {*chosen, *(idle & own_keywords(settings.user_parts).keys())})
    for epoch, values in _changes_without(changes, idle).items():
        merged[epoch] = {**merged.get(epoch, {}), **values}
    if parts or "x0" in chosen:  # they bring defaults of their own
        settings = settings_for(problem, **choices_after(was, settings, chosen))
    return plan._replace(settings=settings.changed(**chosen), changes=merged)


def _idle_keywords(settings: Settings) -> set[str]:
    """Returns the keywords of plug-ins that are loaded but not chosen.

    Their values must not reach a built-in setting.
    """
    return loaded_keywords().settings.keys() - own_keywords(settings.user_parts).keys()


def _changes_without(changes: Changes, names: set[str]) -> dict[int, dict[str, Any]]:
    return {epoch: without(values, names) for epoch, values in changes.items()}


def _changes(texts: list[str]) -> Changes:
    changes: dict[int, dict[str, Any]] = {}
    for text in texts:
        match = re.fullmatch(r"([0-9]{1,10}):([\w-]+)=(.*)", text)
        if match is None:
            raise InputError(f"--change takes EPOCH:NAME=VALUE, such as 50:w=0.9, not {text!r}")
        parameter = look_up("setting", match[2].replace("-", "_"), names_with_loaded_plugins().settings)
        changes.setdefault(int(match[1]), {})[parameter.name] = parameter.read(match[3])
    return changes


def _warn_of_idle(problem: Problem, settings: Settings, chosen: dict[str, Any]) -> None:
    used = set(settings_used(problem, settings)) - _idle_keywords(settings)
    for name in sorted(chosen.keys() - used):
        warn(f"note: {settings.parameter(name).flag} has no effect with this method and these settings")


def _drive(run: Run, until: int | None, arguments: Namespace, scenario: Scenario, side: int) -> bool:
    """Steps the run and prints its progress. Returns False if it was interrupted."""
    every = arguments.steps if arguments.steps is not None else 0 if arguments.json else 1
    saved = scenario.epoch_of(side)
    until = saved if until == scenario.epoch and arguments.until is None else until
    try:
        with on_interrupt(run.abandon):
            while True:
                if every and run.epoch % every == 0:
                    print(_progress_line(run, arguments.diagnostics), file=sys.stderr if arguments.json else sys.stdout)
                at_the_saved_end = run.epoch == saved or (run.stop_reason and run.epoch < saved)
                if at_the_saved_end and (drift := scenario.drift(side, run.snapshot)):
                    warn(f"note: {drift}")
                with explaining_delay() if run.epoch == 0 else nullcontext():
                    if run.epoch == until or not run.step():
                        return True
    except (Cancelled, KeyboardInterrupt) as interrupt:
        say_where(interrupt)
        run.stop()
        return False


def _progress_line(run: Run, diagnostics: bool) -> str:
    row = run.latest_row()[0]
    columns = ("best", *(DIAGNOSTIC_COLUMNS if diagnostics else ()))
    return f"epoch {run.epoch:>6}" + "".join(f"  {column} {number(row[column]):<12}" for column in columns).rstrip()


def _save(runs: list[Run], arguments: Namespace) -> None:
    if arguments.out:
        results.save_result(runs[0].snapshot, arguments.out)
    if arguments.history:
        results.save_history([run.history for run in runs if run.history is not None], arguments.history)
    if arguments.save_scenario:
        scenario = Scenario.of(runs[0].start_problem, [run.plan for run in runs], [run.snapshot for run in runs])
        save_scenario(scenario, arguments.save_scenario)
