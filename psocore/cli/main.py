"""Picks the command, and turns every failure into one line and an exit status."""

import io
import os
import sys
from contextlib import nullcontext
from importlib import import_module

import psocore
from psocore.cli.terminal import INTERRUPTED, say_where, stdout_for_json_alone, warn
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
    except KeyboardInterrupt as interrupt:
        say_where(interrupt)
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
        print(f"pso (Swarmscope) {psocore.__version__}")
        return 0
    if arguments in ([], ["-h"], ["--help"]):
        print("Commands; `pso COMMAND --help` describes each:")
        print("".join(f"  {name:<12}{summary}\n" for name, summary in COMMANDS.items()))
        arguments = ["--help"]
    plugins, arguments = _take_plugins(arguments)
    command, rest = (arguments[0], arguments[1:]) if arguments and arguments[0] in COMMANDS else ("run", arguments)
    with stdout_for_json_alone() if plugins and "--json" in rest else nullcontext():
        for path in plugins:  # first, because their keywords become flags
            psocore.load_plugin(path)
        return import_module(f"psocore.cli.{command}_command").main(rest)


def _take_plugins(arguments: list[str]) -> tuple[list[str], list[str]]:
    """The files given with --plugin, which may stand anywhere, and the other words."""
    plugins, others, words = [], [], iter(arguments)
    for word in words:
        flag, equals, path = word.partition("=")
        if flag != "--plugin":
            others.append(word)
        elif path := path if equals else next(words, ""):
            plugins.append(path)
        else:
            raise InputError("--plugin needs a Python file")
    return plugins, others
