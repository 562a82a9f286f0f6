"""Console flags, built from the declared parameters."""

import argparse
import os
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NoReturn

from psocore.cli.terminal import warn
from psocore.core.choosing import PRESETS, settings_for
from psocore.core.common_settings import Probes, Restarts, RunSettings, StopRules
from psocore.core.constraints import Handling
from psocore.core.given import PerEpoch, PerParticle
from psocore.core.kinds import KINDS
from psocore.core.method_registry import METHODS
from psocore.core.name_clashes import idle_keywords, loaded_keywords, names_with_loaded_plugins, without
from psocore.core.parameters import Bounds, Choice, Parameter, Switch, Texts, parameters_of
from psocore.core.problem import Problem
from psocore.core.settings import Settings, parts_under
from psocore.core.start import Start
from psocore.files.sources import open_problem
from psocore.files.text import about
from psocore.support.errors import InputError, look_up, quoted, suggestion
from psocore.support.typed import typed_number
from psocore.support.wording import exact, guesses

_OTHER_WORDS = {  # Other programs use these names for our flags.
    "--population": "particles n-particles num-particles swarm-size swarmsize pop popsize pop-size size agents",
    "--max-epochs": "iterations iters iter maxiter max-iter max-iterations epochs generations",
    "--max-evaluations": "evaluations evals maxfev budget",
    "--max-seconds": "time seconds timeout time-limit",
    "-w": "inertia omega weight",
    "-c1": "cognitive phip",
    "-c2": "social phig",
    "--dim": "dims dimension dimensions variables d",
    "-src": "function fun func formula file input instance",
    "--speed-limit": "vmax v-max max-velocity velocity-clamp",
    "--wall": "boundary boundaries",
    "--method": "algorithm algo",
    "--seed": "rng random-state",
    "--maximise": "max maximize",
    "--repeats": "runs trials",
    "--workers": "jobs n-jobs cores processes",
    "--out": "output o",
}


class Parser(argparse.ArgumentParser):
    def __init__(self, command: str, description: str) -> None:
        super().__init__(f"pso {command}", f"pso {command} [options]", description, allow_abbrev=False)
        self.add_argument("--plugin", metavar="FILE", help="Run this Python file, and use what it defines. Repeatable.")

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")

    def read(self, words: list[str]) -> argparse.Namespace:
        """Parses the words.

        A space is put before values such as -1e3 or -x^2, so argparse does not take them for flags.
        """
        shielded = [
            f" {word}"
            if word.startswith("-")
            and (before in ("-src", "--source", "--constraint") or re.match(r"-([0-9.]|inf|nan)", word))
            else word
            for before, word in zip(["", *words], words, strict=False)
        ]
        arguments, unknown = self.parse_known_args(shielded)
        if unknown:
            flag = next((word.partition("=")[0] for word in unknown if word.startswith("-")), "")
            self.error(f"unknown flag {flag}{self._nearest(flag)}" if flag else f"unexpected {unknown[0].strip()!r}")
        return arguments

    def _nearest(self, flag: str) -> str:
        flags, word = list(self._option_string_actions), flag.lstrip("-").replace("_", "-").lower()
        usual = next((each for each in flags if word in _OTHER_WORDS.get(each, "").split()), None)
        return f" (did you mean {usual}?)" if usual else suggestion(f"--{word}", flags) or suggestion(f"-{word}", flags)

    def add_parameters(self, title: str, parameters: Mapping[str, Parameter]) -> None:
        group = self.add_argument_group(title.replace("%", "%%"))
        for parameter in parameters.values():
            kind, explanation = parameter.kind, parameter.help
            how: dict[str, Any] = {"metavar": "X"}
            if isinstance(kind, Switch):
                how = {"action": argparse.BooleanOptionalAction}
            elif isinstance(kind, Bounds):
                how = {"action": "extend", "nargs": 2, "metavar": ("LO", "HI")}
            elif isinstance(kind, PerParticle):
                how, explanation = {"action": "append", "metavar": "LIST"}, f"{explanation} Or the name of a file."
            elif isinstance(kind, Texts):
                how = {"action": "append", "metavar": "TEXT"}
            elif isinstance(kind, Choice):
                how, explanation = {"metavar": "NAME"}, f"{explanation} One of: {', '.join(kind.options)}."
            flags = filter(None, [parameter.classic_flag, parameter.flag])
            with suppress(argparse.ArgumentError):  # a plug-in's keyword may be named like a flag; --set reaches it
                group.add_argument(*flags, dest=f"={parameter.name}", help=explanation.replace("%", "%%"), **how)

    def add_columns(self) -> None:
        self.add_argument(
            "--columns",
            type=lambda text: text.split(","),
            metavar="LIST",
            help="The columns of a table to use, by number from 1 or by name: 2-5, or x,y.",
        )
        self.add_argument("--sheet", metavar="NAME", help="The sheet of a workbook, by name or by number from 1.")

    def add_json(self) -> None:
        self.add_argument("--json", action="store_true", help="Print one JSON object and nothing else.")

    def add_problem_and_settings(self) -> None:
        """Adds the flags for the problem and the settings.

        Call this last, so that the command's own flags win over a plug-in's.
        """
        self.add_argument("-prob", "--problem", choices=list(KINDS), help="The kind of problem.")
        self.add_argument("-src", "--source", metavar="SRC", help="A function's name, a formula, a sample or a file.")
        self.add_columns()
        self.add_argument("--preset", metavar="NAME", help=f"Several settings at once: {', '.join(PRESETS)}.")
        self.add_argument(
            "--set",
            action="append",
            default=[],
            metavar="NAME=VALUE",
            help="Any option or setting by its name, such as a plug-in's keyword.",
        )
        self.add_parameters("the problem", names_with_loaded_plugins().options)
        for title, parameters in _grouped_settings().items():
            self.add_parameters(title, parameters)


def _grouped_settings() -> dict[str, dict[str, Parameter]]:
    """Returns the settings in groups for the help.

    Each is listed under the first method that has it, directly or through a rule or topology.
    """
    groups = {
        "every method": ["method", *parameters_of(RunSettings, Start, Restarts, Handling, Probes)],
        "when to stop": list(StopRules.parameters()),
    }
    for method in METHODS.values():
        owners = [method, *parts_under(method.parameters)]
        groups[f"--method {method.name} ({method.title})"] = [name for each in owners for name in each.parameters]
    left = names_with_loaded_plugins().settings
    taken = {
        title: {name: left.pop(name) for name in dict.fromkeys(names) if name in left}
        for title, names in groups.items()
    }
    return {title: parameters for title, parameters in taken.items() if parameters}


def given(arguments: argparse.Namespace, parameters: Mapping[str, Parameter]) -> dict[str, Any]:
    """Returns the values of the parameters that were given, either by their own flags or by --set."""
    texts = {name: value for name in parameters if (value := getattr(arguments, f"={name}", None)) is not None}
    names = names_with_loaded_plugins()
    for assignment in arguments.set:
        name, equals, text = assignment.partition("=")
        if not equals:
            raise InputError(f"--set takes NAME=VALUE, such as w=0.9, not {assignment!r}")
        texts[look_up("setting", name.strip().replace("-", "_"), names.options | names.settings).name] = text
    return {
        name: parameters[name].read(_joined(parameters[name], text))
        for name, text in texts.items()
        if name in parameters
    }


def _joined(parameter: Parameter, given: Any) -> str:
    """Joins the values of a repeated flag into one text."""
    texts = given if isinstance(given, list) else [str(given)]
    if isinstance(parameter.kind, PerParticle):
        texts = [_numbers_in(Path(text)) if os.path.isfile(text) else text for text in texts]
    return (" | " if isinstance(parameter.kind, PerEpoch) else "; ").join(texts)


def _numbers_in(path: Path) -> str:
    """Returns the numbers in a file as a text. The file is a table with a row for each particle, or one typed line."""
    from psocore.files.cells import looks_numeric
    from psocore.files.reader import open_document  # The readers would slow every start.

    document = open_document(path)
    if "\n" not in (line := document.text.content.strip()):
        return line
    table = document.table
    if any(looks_numeric(each.name) for each in table.columns):  # Otherwise a damaged first particle would be lost.
        titles = ", ".join(each.name for each in table.columns)
        raise InputError(f"{path}: {quoted(titles)} is neither a header nor a row of numbers")
    wanted = [
        each.number for each in table.columns if each.values is not None and not (each.name and each.role == "index")
    ]
    with about(path):
        found = table.points(table.suggested if sorted(table.suggested) == wanted else wanted)
        if len(found) < len(table.lines):
            raise InputError(next(note for note in found.notes if "missing" in note).replace("Left out", "it has"))
    for note in guesses(table.notes):
        warn(f"note: {path.name}: {note}")
    return "\n".join(" ".join(map(exact, row)) for row in found.points.tolist())


def options_given(arguments: argparse.Namespace) -> dict[str, Any]:
    return given(arguments, names_with_loaded_plugins().options)


def settings_given(arguments: argparse.Namespace) -> dict[str, Any]:
    return given(arguments, names_with_loaded_plugins().settings)


def settings_from(arguments: argparse.Namespace, problem: Problem) -> Settings:
    chosen = settings_given(arguments)
    return settings_for(problem, arguments.preset, **without(chosen, idle_keywords(loaded_keywords().settings, chosen)))


def problem_from(arguments: argparse.Namespace) -> Problem:
    if arguments.source is None:
        raise InputError("-src is missing: give a function, a formula, a sample or a file (see pso list)")
    options = options_given(arguments)
    return open_problem(
        arguments.problem, arguments.source.lstrip(), columns=arguments.columns, sheet=arguments.sheet, **options
    )


def whole(least: int) -> Any:
    def parse(text: str) -> int:
        number = typed_number(text, whole=True)
        if not isinstance(number, int) or not least <= number < 10**18:
            raise argparse.ArgumentTypeError(f"must be a whole number from {least}, not {text.strip()!r}")
        return number

    return parse
