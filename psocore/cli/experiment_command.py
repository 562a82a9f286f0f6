"""`pso experiment`: many runs, and their statistics."""

from pathlib import Path

from psocore.cli import flags
from psocore.cli.batch import add_worker_flags, batch
from psocore.cli.terminal import INTERRUPTED, plain, print_json, warn
from psocore.experiments.definition import load_experiment
from psocore.experiments.report import make_folder, save_tables, text_table
from psocore.experiments.runner import run_experiment
from psocore.experiments.summary import Results


def main(words: list[str]) -> int:
    parser = flags.Parser("experiment", "Repeat runs over many seeds and compare them.")
    parser.add_argument("name", metavar="NAME|FILE", help="A built-in experiment (see pso list) or a TOML file.")
    parser.add_argument("--repeats", type=flags.whole(1), metavar="N", help="Runs of each case, if not as defined.")
    parser.add_argument("--out", type=Path, metavar="FOLDER", help="Save runs.csv and summary.csv there.")
    add_worker_flags(parser)
    parser.add_json()
    arguments = parser.read(words)
    experiment = load_experiment(arguments.name, repeats=arguments.repeats)
    if arguments.out:
        make_folder(arguments.out)  # fail now, not after the runs
    with batch(arguments, len(experiment.cases) * experiment.repeats) as work:
        results = run_experiment(
            experiment, work.executor, on_outcome=lambda _: work.count_run(), cancelled=work.cancelled
        )
    _report(results, arguments.json)
    if arguments.out:
        save_tables(results, arguments.out)
    return 1 if results.has_broken_down else 0 if results.complete else INTERRUPTED


def _report(results: Results, as_json: bool) -> None:
    experiment = results.experiment
    if as_json:
        rows = [row._asdict() for row in results.rows]
        about = {"title": experiment.title, "published_figure": experiment.published_figure}
        print_json(about | {"complete": results.complete, "warnings": results.caveats(), "rows": rows})
    else:
        print("\n".join(map(plain, filter(None, [experiment.title, experiment.summary]))) + "\n")
        print("\n".join(map(plain, text_table(results).split("\n"))))
    for error in results.errors()[:5]:
        warn(f"a run failed: {error}")
    for caveat in results.caveats():
        warn(caveat)
