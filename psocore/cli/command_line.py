"""The console command that repeats a run."""

import os
import shlex
import subprocess
from typing import Any

from psocore.core.choosing import non_default_settings
from psocore.core.parameters import Bounds, Parameter, Switch
from psocore.core.plan import Plan
from psocore.core.problem import Problem
from psocore.support.errors import InputError
from psocore.support.wording import exact


def command_words(problem: Problem, plan: Plan, epoch: int = 0) -> list[str]:
    """Returns the words of the command that repeats a run. If an `epoch` is given, the command stops there."""
    if plan.touches:
        raise InputError("Touches do not fit on a command line. Save a scenario, and use: pso run FILE")
    if problem.origin is None:
        raise InputError(f"{problem.name} is in no file of its own. Save a scenario, and use: pso run FILE")
    plan = plan.untimed() if epoch else plan
    parts = plan.settings.user_parts
    plugins = dict.fromkeys(code.path for code in (problem.code, *(part.code for part in parts)) if code)
    words = ["pso", *(word for path in plugins for word in ("--plugin", path))]
    words += ["-prob", problem.kind, "-src", problem.origin.source]
    if problem.origin.columns:
        words += ["--columns", ",".join(map(str, problem.origin.columns))]
    if problem.origin.sheet:
        words += ["--sheet", problem.origin.sheet]
    for name, parameter in problem.options_used().items():
        if (value := problem.option_values()[name]) != parameter.default:
            words += _flag(parameter, value, is_keyword=name not in problem.options.parameters())
    for name, value in non_default_settings(problem, plan.settings).items():
        words += _flag(plan.settings.parameter(name), value, any(name in part.parameters for part in parts))
    for changed_at, values in plan.changes.items():
        for name, value in values.items():
            words += ["--change", f"{changed_at}:{name}={plan.settings.parameter(name).write(value)}"]
    return [*words, *(["--until", str(epoch)] if epoch else []), "-steps", "0"]


def _flag(parameter: Parameter, value: Any, is_keyword: bool) -> list[str]:
    if is_keyword and not parameter.classic_flag:  # The flag for a plug-in's keyword may already be in use.
        return ["--set", f"{parameter.name}={parameter.write(value)}"]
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
