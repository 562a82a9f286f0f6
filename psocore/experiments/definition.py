"""What an experiment is: a problem, settings, the cases to compare, and how often to repeat each."""

from __future__ import annotations

import itertools
import math
import os
from pathlib import Path
from typing import Any, NamedTuple

from psocore import limits
from psocore.datafiles import RESOURCES, files_by_name
from psocore.errors import InputError, unknown
from psocore.formats.files import about, read_text
from psocore.formats.toml import Section, read_toml
from psocore.optimizers.methods import choose_method
from psocore.parameters import Number, Parameter, Whole
from psocore.problems.base import Problem
from psocore.scenario import read_problem
from psocore.settings import LARGEST_SEED, Settings, on_budget, settings_for
from psocore.sources import PROBLEM_OPTIONS, open_problem
from psocore.wording import number

WEIGHT_SUM = Parameter("c1+c2", 4.0, "c1 + c2", "Both weights, in equal halves.", Number(0, 200), True, None)
REPEATS = Parameter(
    "repeats", 30, "Repeats", "Runs of each case, each with its own seed.", Whole(1, 100_000, 10), False, None
)
TOLERANCE = Parameter(
    "tolerance",
    0.01,
    "Success within",
    "A run succeeds if it ends this close to the known optimum.",
    Number(0, 1e100, 0.01),
    False,
    None,
)
_FIGURES = ("success_rate", "mean", "mean_epochs", "ratio")
_MOST_CASES = 2_000
_LARGEST_SEED = LARGEST_SEED - limits.EXPERIMENT_RUNS


class Case(NamedTuple):
    """One row of the results."""

    varied: dict[str, Any]
    problem: Problem
    settings: Settings
    goal: float | None  # a run that gets this far is a success
    published: float | None = None
    check: float | None = None  # what an independent implementation measured
    reference: bool = False  # others on its problem are given as a ratio to it

    @property
    def label(self) -> str:
        def word(name: str, value: Any) -> str:
            return value if isinstance(value, str) else f"{name}={number(value) if type(value) is float else value}"

        return ", ".join(word(name, value) for name, value in self.varied.items()) or self.problem.name


class Experiment(NamedTuple):
    title: str
    cases: list[Case]
    repeats: int
    seed: int = 1  # repeat i of every case uses seed + i
    description: str = ""
    grid: dict[str, list[Any]] = {}  # the varied values, where the cases are all their combinations
    published_figure: str | None = None
    budget: int | None = None  # the evaluations given to every case, where methods are compared

    @property
    def summary(self) -> str:
        budget = f"Every run gets {self.budget:,} evaluations." if self.budget else ""
        return f"{self.description} {budget}".strip()


def built_in() -> dict[str, Path]:
    return files_by_name(RESOURCES / "experiments", ".toml")


def experiment_titles() -> dict[str, str]:
    return {name: read_toml(read_text(path).content).required("title", str) for name, path in built_in().items()}


def load_experiment(name: str | Path, *, repeats: int | None = None) -> Experiment:
    """A built-in experiment by its name, or one from a file."""
    path = Path(name) if os.path.isfile(name) else built_in().get(str(name))
    if path is None:
        raise unknown("experiment or file", str(name), built_in())
    with about(path):
        experiment = read_experiment(read_text(path).content, path.stem, path.parent)
    if repeats is None:
        return experiment
    limits.check(len(experiment.cases) * REPEATS.check(repeats), limits.EXPERIMENT_RUNS, "runs")
    return experiment._replace(repeats=repeats)


def read_experiment(text: str, name: str = "Experiment", folder: Path = Path()) -> Experiment:
    top = read_toml(text)
    title, description = (
        top.optional("title", str) or name,
        " ".join((top.optional("description", str) or "").split()),
    )
    repeats, seed = REPEATS.check(top.required("repeats", int)), top.optional("seed", int)
    if seed is not None and not 0 <= seed <= _LARGEST_SEED:
        raise InputError(f"seed must be from 0 to {_LARGEST_SEED}, not {seed}")
    goals = _Goals(
        top.optional("tolerance", float), top.optional("goal", float), bool(top.optional("stop_at_goal", bool))
    )
    figure = top.optional("published_figure", str)
    if figure not in (None, *_FIGURES):
        raise unknown("published_figure", figure, _FIGURES)
    problem_section, common, grid = (top.section("problem"), top.section("settings").rest(), top.section("vary").rest())
    listed = [_read_case(section) for section in top.sections("cases")]
    top.finish()
    problem = read_problem(problem_section, folder)
    combinations = _combinations(grid, len(listed) or 1, repeats)
    drafts = [(varied | point, extras) for varied, extras in listed or [({}, {})] for point in combinations]
    cases = [_case(problem, common, varied, goals)._replace(**extras) for varied, extras in drafts]
    cases, budget = _at_equal_evaluations(cases, epochs_given="max_epochs" in common or "max_epochs" in drafts[0][0])
    return Experiment(
        title, cases, repeats, 1 if seed is None else seed, description, {} if listed else grid, figure, budget
    )


class _Goals(NamedTuple):
    tolerance: float | None
    goal: float | None
    stop: bool

    def of(self, problem: Problem, target: float | None) -> float | None:
        tolerance = TOLERANCE.check(TOLERANCE.default if self.tolerance is None else self.tolerance)
        if self.goal is not None:
            return Settings.parameter("target")._replace(name="goal").check(self.goal)
        if target is not None or problem.optimum is None:
            return target
        return problem.optimum.cost + tolerance


def _read_case(section: Section) -> tuple[dict[str, Any], dict[str, Any]]:
    extras = {"published": section.optional("published", float), "check": section.optional("check", float)}
    if not all(math.isfinite(value) for value in extras.values() if value is not None):
        raise InputError("published and check must be finite numbers")
    reference = bool(section.optional("reference", bool))
    return section.rest(), extras | {"reference": reference}


def _combinations(grid: dict[str, Any], listed: int, repeats: int) -> list[dict[str, Any]]:
    if len(grid) > 2:
        raise InputError("vary takes one or two parameters; list further combinations as [[cases]]")
    for name, values in grid.items():
        if not isinstance(values, list) or not values:
            raise InputError(f"vary.{name} must be a list of values")
    cases = listed * math.prod(map(len, grid.values()))
    limits.check(cases, _MOST_CASES, "cases")
    limits.check(cases * repeats, limits.EXPERIMENT_RUNS, "runs")
    return [dict(zip(grid, values, strict=True)) for values in itertools.product(*grid.values())]


def _case(problem: Problem, common: dict[str, Any], varied: dict[str, Any], goals: _Goals) -> Case:
    chosen = common | varied
    if "seed" in chosen:
        raise InputError("the seed of an experiment stands at the top of the file, not among the settings")
    if WEIGHT_SUM.name in chosen:
        chosen["c1"] = chosen["c2"] = WEIGHT_SUM.check(chosen.pop(WEIGHT_SUM.name)) / 2
    if "source" in chosen:
        problem = open_problem(problem.kind, str(chosen.pop("source")), **problem.options.values())
    if options := {name: chosen.pop(name) for name in PROBLEM_OPTIONS if name in chosen}:
        problem = problem.with_options(**options)
    settings = settings_for(problem, **chosen)
    goal = goals.of(problem, settings.target)
    return Case(varied, problem, settings.changed(target=goal) if goals.stop else settings, goal)


def _at_equal_evaluations(cases: list[Case], epochs_given: bool) -> tuple[list[Case], int | None]:
    """An epoch means different work to different methods, so these get evaluations instead of epochs."""
    first = cases[0].settings
    methods = {(choose_method(case.problem, case.settings.method), case.settings.strategy) for case in cases}
    if len(methods) == 1 and (epochs_given or first.max_evaluations is None):
        return cases, None
    common = first.max_evaluations or first.population * (first.max_epochs + 1)
    budgets = [case.settings.max_evaluations or common for case in cases]
    limited = [
        case._replace(settings=on_budget(case.settings, most)) for case, most in zip(cases, budgets, strict=True)
    ]
    return limited, common if len(set(budgets)) == 1 else None
