"""Functions as a kind of problem: they are named or typed, never read from a file."""

import os
import re
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from psocore.core.kinds import ProblemKind, Sample, Selection, problem_kind
from psocore.core.parameters import Parameter
from psocore.core.problem import Problem
from psocore.core.snapshot import Snapshot
from psocore.files.instances import axis_names
from psocore.files.spreadsheet import write_csv
from psocore.files.toml import Section
from psocore.problems.functions.bumps import Bump
from psocore.problems.functions.formula import FormulaError
from psocore.problems.functions.formula.tokens import is_standard
from psocore.problems.functions.function import FUNCTIONS, Function
from psocore.problems.functions.options import FunctionOptions
from psocore.problems.functions.problem import FunctionProblem
from psocore.problems.functions.statement.clauses import clauses_of
from psocore.problems.functions.trade_offs import OBJECTIVES, Objectives, TradeOffProblem
from psocore.support import limits
from psocore.support.errors import InputError, quoted, unknown


@problem_kind
class Functions(ProblemKind):
    name = FunctionProblem.kind
    title = "Function"
    subject = str
    first_sample = "rastrigin"
    list_key = "functions"
    result_suffixes = (".csv",)

    def samples(self) -> dict[str, Sample]:
        named: dict[str, Any] = OBJECTIVES | dict(FUNCTIONS)
        return {name: Sample(named[name].title, named[name].help) for name in (*FUNCTIONS, *OBJECTIVES)}

    def options(self) -> dict[str, Parameter]:
        keywords = {name: each for function in FUNCTIONS.values() for name, each in function.parameters.items()}
        return FunctionOptions.parameters() | keywords

    def find(self, source: Any, selection: Selection) -> str:
        if selection != Selection():
            raise InputError("columns and sheets can be chosen only in a table")
        if not isinstance(source, str | Path):
            raise InputError(
                f"the source must be a name or a formula, not {quoted(source)}; for a Python function use minimize"
            )
        return str(source)

    def make(self, subject: str, options: Mapping[str, Any]) -> FunctionProblem | TradeOffProblem:
        source = subject.strip()
        named = _named(source)
        objectives = [] if named else clauses_of(source).objectives
        source = named.name if named else source
        named = named or (_named(objectives[0].text) if len(objectives) == 1 else None)
        if isinstance(named, Objectives) or (named is None and len(objectives) == 2):
            return TradeOffProblem(source, named, **options)
        try:
            return FunctionProblem(source, named, **options)
        except FormulaError as error:
            if error.place == 0 and re.fullmatch(r"[A-Za-z]{4,}[\w-]*", typed := objectives[0].text):
                raise unknown("function", typed, [*FUNCTIONS, "or type a formula such as x^2 + 3*sin(y)"]) from None
            raise

    def read(self, table: Mapping[str, Any], folder: Path) -> Problem:
        section = Section(table, "problem")
        source = self.find(section.required("source", str), Selection(section.optional("columns", list)))
        made = [section.sections(key) for key in ("bumps", "forbidden")]
        limits.check(max(map(len, made)), limits.BUMPS, "pits, hills or forbidden spots")
        problem = self.open(source, section.rest())
        if not any(made):
            return problem
        if not isinstance(problem, FunctionProblem):
            raise InputError("with two objectives there can be no bumps or forbidden spots")
        bumps, forbidden = ([_read_bump(each, problem.dimensions) for each in tables] for tables in made)
        return problem.with_bumps(bumps).with_forbidden([spot._replace(height=1.0) for spot in forbidden])

    def upgraded(self, table: dict[str, Any], version: int, folder: Path) -> dict[str, Any]:
        from psocore.problems.functions.statement.older_formats import from_format_1, from_format_2

        named = _named(str(table.get("source")).strip())
        return from_format_2(from_format_1(table) if version == 1 else table, named and named.bounds)

    def claims(self, source: str, options: Collection[str]) -> bool:
        """Returns whether the source is a typed statement, even if its end looks like the suffix of a file."""
        return bool(re.search(r"[\n<>=≤≥]|\\frac", source)) and not os.path.exists(source)

    def write(self, problem: FunctionProblem | TradeOffProblem) -> dict[str, Any]:
        made = {"bumps": problem.bumps, "forbidden": problem.forbidden} if isinstance(problem, FunctionProblem) else {}
        return {"source": problem.source} | {key: [one._asdict() for one in each] for key, each in made.items() if each}

    def result_files(self, snapshot: Snapshot, path: Path) -> dict[Path, str]:
        """Returns a CSV file with the front, or the best point, or the best point of each sub-swarm."""
        problem, axes = snapshot.problem, snapshot.problem.axes
        if all(map(is_standard, axes)):  # Programs that read these files rely on the headings.
            axes = axis_names(len(axes))
        if isinstance(problem, TradeOffProblem):
            front = problem.found_front(snapshot.swarm)
            return {path: write_csv(["f1", "f2", *axes], np.hstack([front.costs, front.positions]).tolist())}
        found = snapshot.optima or [(snapshot.best, snapshot.best_cost)]
        return {path: write_csv([*axes, "value"], ([*point.tolist(), cost] for point, cost in found))}


def _named(text: str) -> Function | Objectives | None:
    """Returns the function or the pair of objectives with that name in upper or lower case, or None."""
    by_name: dict[str, Function | Objectives] = {**OBJECTIVES, **FUNCTIONS}
    return by_name.get(text) or {name.lower(): each for name, each in by_name.items()}.get(text.lower())


def _read_bump(section: Section, dimensions: int) -> Bump:
    fields = [section.required(name, object) for name in Bump._fields]
    section.finish()
    return Bump.checked(dimensions, *fields)
