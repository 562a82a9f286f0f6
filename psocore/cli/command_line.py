"""The console command that repeats a run."""

import os
import shlex
import subprocess
from typing import Any

from psocore.core.parameters import Bounds, Parameter, Switch
from psocore.core.problem import Problem
from psocore.core.settings import Settings, non_default_settings
from psocore.files.scenario import Plan
from psocore.support.errors import InputError
from psocore.support.wording import exact


def command_words(problem: Problem, plan: Plan, epoch: int = 0) -> list[str]:
    """With an `epoch`, the command stops there."""
    if problem.origin is None:
        raise InputError(f"{problem.name} is in no file of its own. Save a scenario, and use: pso run FILE")
    plan = plan.untimed() if epoch else plan
    words = ["pso", "-prob", problem.kind, "-src", problem.origin.source]
    if problem.origin.columns:
        words += ["--columns", ",".join(map(str, problem.origin.columns))]
    for name, parameter in problem.options.parameters().items():
        if (value := getattr(problem.options, name)) != parameter.default:
            words += _flag(parameter, value)
    for name, value in non_default_settings(problem, plan.settings).items():
        words += _flag(Settings.parameter(name), value)
    for changed_at, values in plan.changes.items():
        for name, value in values.items():
            words += ["--change", f"{changed_at}:{name}={Settings.parameter(name).write(value)}"]
    return [*words, *(["--until", str(epoch)] if epoch else []), "-steps", "0"]


def _flag(parameter: Parameter, value: Any) -> list[str]:
    if isinstance(parameter.kind, Switch):
        return [parameter.flag if value else parameter.flag.replace("--", "--no-")]
    if isinstance(parameter.kind, Bounds):
        return [word for low, high in value for word in (parameter.flag, exact(low), exact(high))]
    return [parameter.classic_flag or parameter.flag, parameter.write(value)]


def shell_line(words: list[str], windows: bool = os.name == "nt") -> str:
    if not windows:
        return shlex.join(words)
    # cmd.exe gives ^, & and brackets a meaning outside quotes, which list2cmdline does not know.
    quoted = [subprocess.list2cmdline([word]) for word in words]
    return " ".join(f'"{word}"' if set(word) & set("^&|<>()*,;") and word[0] != '"' else word for word in quoted)
