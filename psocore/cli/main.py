"""Picks the command, and turns every failure into one line and an exit status."""

import errno
import gc
import io
import os
import sys
from contextlib import nullcontext
from importlib import import_module

import psocore
from psocore.cli.terminal import INTERRUPTED, say_where, stdout_for_json_alone, warn
from psocore.core.kinds import KINDS
from psocore.files.sources import locate
from psocore.support.errors import InputError, suggestion

COMMANDS = {
    "run": "run one method on one problem, or a scenario file (the default command)",
    "inspect": "show what was read from a file, and how",
    "list": "list the functions, samples, methods, topologies, walls and experiments",
    "experiment": "repeat runs over many seeds and compare them",
    "tune": "let one method tune the parameters of another",
}


def main(arguments: list[str] | None = None) -> int:
    if arguments is None:
        arguments = sys.argv[1:]
        gc.freeze()  # What was imported stays to the end, and searching it for garbage would slow the exit.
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
    except Exception as error:
        if _is_closed_pipe(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return 0
        warn(f"unexpected error: {type(error).__name__}: {error}")
        return 1
    return status


def _is_closed_pipe(error: Exception) -> bool:
    """Returns whether the output pipe was closed, as in `pso … | head`.

    Windows reports this as an invalid argument. Errors about files have already been converted to `InputError`.
    """
    return isinstance(error, OSError) and error.errno in (errno.EPIPE, errno.EINVAL) and error.filename is None


def _dispatch(arguments: list[str]) -> int:
    if arguments == ["--version"]:
        print(f"pso (Swarmscope) {psocore.__version__}")
        return 0
    if arguments[:1] == ["help"]:
        arguments = [*arguments[1:2], "--help"]
    if arguments in ([], ["-h"], ["--help"]):
        print("Commands; `pso COMMAND --help` describes each:")
        print("".join(f"  {name:<12}{summary}\n" for name, summary in COMMANDS.items()))
        arguments = ["--help"]
    plugins, arguments = _take_plugins(arguments)
    command, rest = (arguments[0], arguments[1:]) if arguments and arguments[0] in COMMANDS else ("run", arguments)
    if rest is arguments and rest and (nearest := suggestion(rest[0], COMMANDS)) and not _names_a_problem(rest[0]):
        raise InputError(f"unknown command {rest[0]!r}{nearest}")
    with stdout_for_json_alone() if plugins and "--json" in rest else nullcontext():
        for path in plugins:  # Plug-ins are loaded first, because their keywords become flags.
            psocore.load_plugin(path)
        return import_module(f"psocore.cli.{command}_command").main(rest)


def _names_a_problem(word: str) -> bool:
    return word.startswith("-") or locate(word) is not None or any(word in kind.samples() for kind in KINDS.values())


def _take_plugins(arguments: list[str]) -> tuple[list[str], list[str]]:
    """Returns the files given with --plugin, which may appear anywhere, and the remaining words."""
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
