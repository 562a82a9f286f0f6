"""`pso experiment`: many runs, and their statistics."""

from argparse import Namespace
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from psocore.cli import flags
from psocore.cli.batch import add_worker_flags, batch
from psocore.cli.terminal import INTERRUPTED, plain, print_json, warn
from psocore.experiments.definition import REPEATS, TOLERANCE, load_experiment
from psocore.experiments.design import design, things_to_vary
from psocore.experiments.finding import finding
from psocore.experiments.report import make_folder, save_tables, text_table
from psocore.experiments.runner import is_worth_workers, run_experiment
from psocore.experiments.summary import Results
from psocore.experiments.values import parse_values
from psocore.support.errors import InputError, look_up


def main(words: list[str]) -> int:
    parser = flags.Parser(
        "experiment", "Repeat runs over many seeds. Example: pso experiment -src ackley --vary w=0.1,0.4,0.9"
    )
    add = parser.add_argument
    add(
        "name", nargs="?", metavar="NAME|FILE", help="A built-in experiment (see pso list) or a TOML file; or use -src."
    )
    add(
        "--vary",
        action="append",
        default=[],
        metavar="NAME=VALUES",
        help="With -src: a list, or 'A to B by C'. Up to three times.",
    )
    add("--repeats", type=flags.whole(1), metavar="N", help="Runs of each case (default: as defined, or 30).")
    add(
        "--out", type=Path, metavar="FOLDER", help="Save the runs, tables for a report and, with matplotlib, the plots."
    )
    parser.add_parameters("success", {TOLERANCE.name: TOLERANCE})
    add_worker_flags(parser)
    parser.add_json()
    parser.add_problem_and_settings()
    arguments = parser.read(words)
    experiment = load_experiment(_named_or_designed(arguments), repeats=arguments.repeats)
    if arguments.out:
        make_folder(arguments.out)  # fail now, not after the runs
    with batch(arguments, len(experiment.cases) * experiment.repeats, is_worth_workers(experiment)) as work:
        results = run_experiment(
            experiment, work.executor, on_outcome=lambda _: work.count_run(), cancelled=work.cancelled
        )
    _report(results, arguments.json)
    if arguments.out:
        save_tables(results, arguments.out)
        _save_plots(results, arguments.out)
    return 1 if results.has_broken_down else 0 if results.complete else INTERRUPTED


def _named_or_designed(arguments: Namespace) -> Any:
    chosen = flags.settings_given(arguments) | ({"preset": arguments.preset} if arguments.preset else {})
    top = {name: TOLERANCE.check(value) for name, value in flags.given(arguments, {TOLERANCE.name: TOLERANCE}).items()}
    if arguments.name is not None:
        if arguments.source or arguments.vary or chosen or top or flags.options_given(arguments):
            raise InputError(
                "a named experiment has its own problem and settings: give either NAME, or -src and --vary"
            )
        return arguments.name
    grid = dict(map(_varied, arguments.vary))
    if len(grid) < len(arguments.vary):
        raise InputError("each --vary needs a different setting")
    arguments.source = arguments.source or next(iter(grid.get("source", ())), None)
    if arguments.source is None:
        raise InputError("name an experiment (see pso list), or give -src and --vary")
    problem = flags.problem_from(arguments)
    for note in problem.notes:
        warn(f"note: {note}")
    if "tolerance" in top and (problem.optimum is None or "target" in chosen) and "source" not in grid:
        why = "--target is the goal" if "target" in chosen else f"the optimum of {problem.name[:60]} is not known"
        warn(f"note: --tolerance has no effect, as {why}. A run succeeds if it reaches the value given by --target")
    top |= {"seed": chosen.pop("seed")} if "seed" in chosen else {}
    document = design(problem, chosen, grid, repeats=REPEATS.default, **top)
    if "source" in grid:  # only the options that were given go with the other sources
        document["problem"] = {"kind": problem.kind, "source": arguments.source} | flags.options_given(arguments)
    return document


def _varied(text: str) -> tuple[str, list[Any]]:
    name, equals, values = text.partition("=")
    if not equals:
        raise InputError(f"--vary takes NAME=VALUES, such as w=0.1,0.4,0.9, not {text!r}")
    parameter = look_up("setting", name.strip().replace("-", "_"), things_to_vary())
    return parameter.name, parse_values(parameter, values)


def _save_plots(results: Results, folder: Path) -> None:
    if find_spec("matplotlib") is None:
        warn("note: with matplotlib installed (pip install matplotlib), plots are saved too")
    elif results.finished:
        from psocore.experiments.figures import save_figures

        save_figures(results, folder)


def _report(results: Results, as_json: bool) -> None:
    experiment = results.experiment
    if as_json:
        rows = [row._asdict() for row in results.rows]
        about = {"title": experiment.title, "published_figure": experiment.published_figure}
        print_json(
            about
            | {"complete": results.complete, "finding": finding(results), "warnings": results.caveats(), "rows": rows}
        )
    else:
        print(
            "\n".join(map(plain, filter(None, [experiment.title, experiment.summary, *finding(results).split("\n")])))
            + "\n"
        )
        print("\n".join(map(plain, text_table(results).split("\n"))))
    for error in results.errors()[:5]:
        warn(f"a run failed: {error}")
    for caveat in results.caveats():
        warn(caveat)
