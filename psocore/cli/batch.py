"""What the commands with many runs share: workers, a progress bar, and winding down on Ctrl+C."""

import threading
from argparse import Namespace
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import NamedTuple

from tqdm import tqdm

from psocore.cli import flags
from psocore.cli.terminal import on_interrupt, warn
from psocore.experiments.workers import cores, dask_workers, local_workers


class Batch(NamedTuple):
    executor: Executor | None
    count_run: Callable[[], object]
    cancelled: Callable[[], bool]


def add_worker_flags(parser: flags.Parser) -> None:
    parser.add_argument(
        "--workers", type=flags.whole(1), metavar="N", help="Processes to use (default: all cores, for a large job)."
    )
    parser.add_argument("--dask", metavar="ADDRESS", help="Use a Dask scheduler, or `local` to start a cluster.")


@contextmanager
def batch(arguments: Namespace, runs: int, is_large: bool = True) -> Iterator[Batch]:
    count = min(arguments.workers or (cores() if is_large or arguments.dask else 1), runs)
    interrupted = threading.Event()
    workers = dask_workers(arguments.dask, count, warn) if arguments.dask else local_workers(count)
    bar = tqdm(total=runs, unit="run", leave=False, disable=None)  # With None, the bar is shown only on a terminal.
    with workers as executor, bar, on_interrupt(interrupted.set):
        yield Batch(executor, bar.update, interrupted.is_set)
