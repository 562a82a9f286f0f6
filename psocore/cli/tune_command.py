"""`pso tune`: meta-optimisation."""

from psocore.cli import flags
from psocore.cli.batch import add_worker_flags, batch
from psocore.cli.terminal import INTERRUPTED, print_fields, print_json
from psocore.experiments.tuning import TuningOptions, planned_runs, tune
from psocore.support.errors import Cancelled


def main(words: list[str]) -> int:
    parser = flags.Parser("tune", "Let one method tune the parameters of another, and judge them on fresh seeds.")
    parser.add_parameters("the tuning", TuningOptions.parameters())
    add_worker_flags(parser)
    parser.add_json()
    parser.add_problem_and_settings()
    arguments = parser.read(words)
    problem = flags.problem_from(arguments)
    settings = flags.settings_from(arguments, problem)
    options = TuningOptions.from_values(flags.given(arguments, TuningOptions.parameters()))
    try:
        with batch(arguments, planned_runs(options)) as work:
            tuned = tune(problem, settings, options, work.executor, on_run=work.count_run, cancelled=work.cancelled)
    except Cancelled:
        return INTERRUPTED
    if arguments.json:
        print_json(tuned._asdict())
    else:
        print_fields(tuned.report())
    return 0
