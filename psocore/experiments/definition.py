"""What an experiment is: a problem, settings, the cases to compare, and how often to repeat each."""

from __future__ import annotations

import itertools
import math
import os
from collections.abc import Callable, Collection, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from psocore.core.choosing import PRESETS, settings_for, settings_used
from psocore.core.common_settings import LARGEST_SEED
from psocore.core.keywords import own_keywords
from psocore.core.method_registry import chosen_method
from psocore.core.name_clashes import idle_keywords, names_in_run, parts_chosen, without
from psocore.core.parameters import Number, Parameter, Whole
from psocore.core.problem import Problem
from psocore.core.settings import Settings, all_settings
from psocore.experiments.trial import on_budget
from psocore.files.needed_plugins import needing_plugins
from psocore.files.scenario import as_in_format, read_problem
from psocore.files.text import about, read_text
from psocore.files.toml import VERSION, Section, read_toml, top_section
from psocore.support import limits
from psocore.support.datafiles import RESOURCES, files_by_name
from psocore.support.errors import InputError, unknown
from psocore.support.wording import number

WEIGHT_SUM = Parameter("c1+c2", 4.0, "c1 + c2", Number(0, 200), "Both weights, in equal halves.")
REPEATS = Parameter("repeats", 30, "Repeats", Whole(1, 100_000, 10), "Runs of each case, each with its own seed.")
TOLERANCE = Parameter(
    "tolerance",
    0.01,
    "Success within",
    Number(0, 1e100, 0.01),
    "A run succeeds if it ends this close to the known optimum.",
)
_FIGURES = ("success_rate", "mean", "mean_epochs", "ratio")
_MOST_CASES = 2_000
_SEED = all_settings()["seed"]._replace(kind=Whole(0, LARGEST_SEED - limits.EXPERIMENT_RUNS))


class Case(NamedTuple):
    """A case is one combination of problem and settings. It gives one row of the results."""

    varied: dict[str, Any]
    problem: Problem
    settings: Settings
    goal: float | None  # a run that gets this far is a success
    published: float | None = None
    check: float | None = None  # An independent implementation measured this figure.
    reference: bool = False  # If true, other cases on the same problem are given as a ratio to this one.

    @property
    def subject(self) -> tuple[object, ...]:
        """Returns a key for the problem and its options. Costs can be compared between cases that have the same key."""
        return self.problem.name, *self.problem.option_values().values()

    @property
    def label(self) -> str:
        def word(name: str, value: Any) -> str:
            return value if isinstance(value, str) else f"{name}={number(value) if type(value) is float else value}"

        return ", ".join(word(name, value) for name, value in self.varied.items()) or self.problem.name

    @property
    def title(self) -> str:
        """Returns the label as people read it, with the full names of methods and rules."""
        return self.title_without("")

    def title_without(self, left_out: str) -> str:
        return ", ".join(self.worded(name) for name in self.varied if name != left_out) or self.problem.name

    def worded(self, name: str, with_name: bool = True) -> str:
        """Returns the value of a varied setting or option, as a text for people."""
        value = self.varied.get(name, "–")
        if name in self.varied and name not in (*self.problem.own_keywords(), *own_keywords(self.settings.user_parts)):
            if (name, value) in (("rule", "inertia"), ("method", "pso")):
                return "Standard PSO"
            if name == "preset":
                return PRESETS[value].title
            if name in ("method", "rule", "topology"):
                return (self.settings.part(name) or chosen_method(self.problem, self.settings)).title
        text = number(value) if type(value) is float else str(value).lower() if type(value) is bool else str(value)
        return f"{name} = {text}" if with_name and name != "source" else text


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
        budget = f"Every run may use {self.budget:,} evaluations." if self.budget else ""
        return f"{self.description} {budget}".strip()


def built_in() -> dict[str, Path]:
    return files_by_name(RESOURCES / "experiments", ".toml")


def experiment_titles() -> dict[str, str]:
    return {name: read_toml(read_text(path).content).required("title", str) for name, path in built_in().items()}


def load_experiment(name: str | Path | Mapping[str, Any], *, repeats: int | None = None) -> Experiment:
    """Open an experiment for `run_experiment`.

    Args:
        name: that of a built-in experiment (see `pso list`), the path of a TOML file, or a dict of what such a
            file holds; `format` may be left out.
        repeats: the runs of each case, if not as the experiment says.

    Returns:
        The experiment, with its `title`, `cases` and `repeats`.

    >>> import psocore
    >>> experiment = psocore.load_experiment("inertia", repeats=3)
    >>> experiment.cases[1].label, experiment.repeats
    ('w=0.4', 3)
    """
    if isinstance(name, Mapping):
        experiment = experiment_of(
            top_section({"format": VERSION} | ({"repeats": repeats} if repeats else {}) | _plain(name))
        )
    elif path := Path(name) if isinstance(name, str | Path) and os.path.isfile(name) else built_in().get(str(name)):
        with about(path):
            experiment = read_experiment(read_text(path).content, path.stem, path.parent)
    else:
        raise unknown("experiment or file", str(name), built_in())
    if repeats is None:
        return experiment
    limits.check(len(experiment.cases) * REPEATS.check(repeats), limits.EXPERIMENT_RUNS, "runs")
    return experiment._replace(repeats=repeats)


def _plain(value: Any) -> Any:
    """Returns the value with tuples, ranges and numpy values converted to the types that TOML has."""
    if isinstance(value, Mapping):
        return {key: _plain(each) for key, each in value.items()}
    value = value.tolist() if hasattr(value, "tolist") else value
    return [_plain(each) for each in value] if isinstance(value, list | tuple | range) else value


def read_experiment(text: str, name: str = "Experiment", folder: Path = Path()) -> Experiment:
    return experiment_of(read_toml(text), name, folder)


def experiment_of(top: Section, name: str = "Experiment", folder: Path = Path()) -> Experiment:
    title = top.optional("title", str) or name
    description = " ".join((top.optional("description", str) or "").split())
    repeats = REPEATS.check(top.required("repeats", int))
    seed = _SEED.check(top.optional("seed", int))
    goals = _Goals(top.optional("tolerance", float), top.optional("goal", float), top.optional("stop_at_goal", bool))
    figure = top.optional("published_figure", str)
    if figure not in (None, *_FIGURES):
        raise unknown("published_figure", figure, _FIGURES)
    described, common, grid = (top.section(key).rest() for key in ("problem", "settings", "vary"))
    listed = [_read_case(section) for section in top.sections("cases")]
    combinations = _combinations(grid, len(listed) or 1, repeats)
    with needing_plugins(top, folder):
        problem_from = _problem_maker(described, folder, top.version)
        rows = [(varied | each, extras) for varied, extras in listed or [({}, {})] for each in combinations]
        keywords = own_keywords(part for varied, _ in rows for part in parts_chosen(common | varied))
        cases = [
            _case(problem_from, common, varied, keywords, goals, top.version)._replace(**extras)
            for varied, extras in rows
        ]
    top.finish()
    _refuse_idle(cases)
    cases, budget = _at_equal_evaluations(cases, epochs_given="max_epochs" in common | cases[0].varied)
    return Experiment(
        title, cases, repeats, 1 if seed is None else seed, description, {} if listed else grid, figure, budget
    )


def _problem_maker(described: dict[str, Any], folder: Path, version: int) -> Callable[[Any, dict[str, Any]], Problem]:
    """Returns a function that makes a problem from a source and further options.

    If the source is None, it makes the problem as described. Otherwise it opens that source with the described options.
    """
    base = read_problem(Section(described, "problem"), folder, version)
    options = {name: value for name, value in described.items() if name != "instance"}

    def make(source: Any, further: dict[str, Any]) -> Problem:
        table = described if source is None else options | {"source": source}
        return (
            base
            if table is described and not further
            else read_problem(Section(table | further, "problem"), folder, version)
        )

    return make


class _Goals(NamedTuple):
    tolerance: float | None
    goal: float | None
    stop: bool | None

    def of(self, problem: Problem, target: float | None) -> float | None:
        tolerance = TOLERANCE.check(TOLERANCE.default if self.tolerance is None else self.tolerance)
        if self.goal is not None:
            return all_settings()["target"]._replace(name="goal").check(self.goal)
        return problem.goal(tolerance) if target is None else target


def _read_case(section: Section) -> tuple[dict[str, Any], dict[str, Any]]:
    extras = {"published": section.optional("published", float), "check": section.optional("check", float)}
    if not all(math.isfinite(value) for value in extras.values() if value is not None):
        raise InputError("published and check must be finite numbers")
    reference = bool(section.optional("reference", bool))
    return section.rest(), extras | {"reference": reference}


def _combinations(grid: dict[str, Any], listed: int, repeats: int) -> list[dict[str, Any]]:
    if len(grid) > 3:
        raise InputError("vary takes up to three parameters; list further combinations as [[cases]]")
    for name, values in grid.items():
        if not isinstance(values, list) or not values:
            raise InputError(f"vary.{name} must be a list of values")
    cases = listed * math.prod(map(len, grid.values()))
    limits.check(cases, _MOST_CASES, "cases")
    limits.check(cases * repeats, limits.EXPERIMENT_RUNS, "runs")
    return [dict(zip(grid, values, strict=True)) for values in itertools.product(*grid.values())]


def _case(
    problem_from: Callable[[Any, dict[str, Any]], Problem],
    common: dict[str, Any],
    varied: dict[str, Any],
    keywords: Collection[str],
    goals: _Goals,
    version: int,
) -> Case:
    """Builds one case.

    `keywords` are those of the plug-ins in any case; in every case, such a name means the keyword.
    """
    chosen = without(common | varied, idle_keywords(keywords, common | varied))
    if "seed" in chosen:
        raise InputError("the seed of an experiment stands at the top of the file, not among the settings")
    if WEIGHT_SUM.name in chosen:
        if varied.keys() & {"c1", "c2"}:
            raise InputError("c1+c2 sets both weights, so neither can be varied beside it")
        chosen["c1"] = chosen["c2"] = WEIGHT_SUM.check(chosen.pop(WEIGHT_SUM.name)) / 2
    problem = problem_from(source := chosen.pop("source", None), {})
    names = names_in_run(problem, parts_chosen(chosen))
    if options := {name: chosen.pop(name) for name in names.options if name in chosen}:
        is_read_otherwise = version < VERSION and options.keys() & {"constraint", "bounds"}
        problem = problem_from(source, options) if is_read_otherwise else problem.with_options(**options)
    settings = settings_for(problem, **as_in_format(version, problem, chosen))
    goal = goals.of(problem, settings.target)
    return Case(varied, problem, settings.changed(target=goal) if goals.stop else settings, goal)


def _refuse_idle(cases: list[Case]) -> None:
    used = {name for case in cases for name in settings_used(case.problem, case.settings)}
    options = {name for case in cases for name in case.problem.own_keywords()}
    for name in {name for case in cases for name in case.varied if name in all_settings()} - used - options:
        raise InputError(f"{name} has no effect with this method and these settings, so varying it shows nothing")


def _at_equal_evaluations(cases: list[Case], epochs_given: bool) -> tuple[list[Case], int | None]:
    """Returns the cases and their common budget, if they have one.

    Different methods do different work in an epoch, so they are limited by evaluations and not by epochs.
    """
    first = cases[0].settings
    methods = {chosen_method(case.problem, case.settings).kind_of_epoch(case.settings) for case in cases}
    if len(methods) == 1 and (epochs_given or first.max_evaluations is None):
        return cases, None
    common = first.max_evaluations or first.population * (first.max_epochs + 1)
    own = [
        first.population * (case.settings.max_epochs + 1) if "max_epochs" in case.varied else common for case in cases
    ]
    budgets = [case.settings.max_evaluations or budget for case, budget in zip(cases, own, strict=True)]
    limited = [
        case._replace(settings=on_budget(case.settings, most)) for case, most in zip(cases, budgets, strict=True)
    ]
    return limited, common if len(set(budgets)) == 1 else None
