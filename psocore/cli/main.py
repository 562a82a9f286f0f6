"""Picks the command, and turns every failure into one line and an exit status."""

import io
import os
import sys
from importlib import import_module

from psocore import __version__
from psocore.cli.terminal import INTERRUPTED, warn
from psocore.support.errors import InputError

COMMANDS = {
    "run": "run one method on one problem, or a scenario file (the default command)",
    "inspect": "show what was read from a file, and how",
    "list": "list the functions, samples, methods, topologies, walls and experiments",
    "experiment": "repeat runs over many seeds and compare them",
    "tune": "let one method tune the parameters of another",
}


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # old code pages lack some letters
    try:
        status = _dispatch(arguments)
        sys.stdout.flush()
    except InputError as error:
        warn(str(error))
        return 2
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:  # as in `pso … | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception as error:
        warn(f"unexpected error: {type(error).__name__}: {error}")
        return 1
    return status


def _dispatch(arguments: list[str]) -> int:
    if arguments == ["--version"]:
        print(f"pso (Swarmscope) {__version__}")
        return 0
    if arguments in ([], ["-h"], ["--help"]):
        print("Commands; `pso COMMAND --help` describes each:")
        print("".join(f"  {name:<12}{summary}\n" for name, summary in COMMANDS.items()))
        arguments = ["--help"]
    command, rest = (arguments[0], arguments[1:]) if arguments[0] in COMMANDS else ("run", arguments)
    return import_module(f"psocore.cli.{command}_command").main(rest)
