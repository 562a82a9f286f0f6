"""Functions as a kind of problem: they are named or typed, never read from a file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from psocore.core.kinds import ProblemKind, Sample, Selection, problem_kind
from psocore.core.parameters import Parameter
from psocore.core.problem import Problem
from psocore.core.snapshot import Snapshot
from psocore.files.spreadsheet import write_csv
from psocore.files.toml import Section
from psocore.problems.functions.bumps import Bump
from psocore.problems.functions.formula import with_products_written_out
from psocore.problems.functions.function import FUNCTIONS
from psocore.problems.functions.options import FunctionOptions
from psocore.problems.functions.problem import FunctionProblem, find_function
from psocore.problems.functions.trade_offs import OBJECTIVES, TradeOffProblem, find_objectives
from psocore.support import limits
from psocore.support.errors import InputError, quoted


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
        if subject not in FUNCTIONS and (objectives := find_objectives(subject)):
            return TradeOffProblem(subject, objectives, **options)
        return FunctionProblem(find_function(subject), **options)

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

    def from_format_1(self, table: dict[str, Any]) -> dict[str, Any]:
        source = table.get("source")
        return table | {"source": with_products_written_out(source)} if isinstance(source, str) else table

    def write(self, problem: FunctionProblem | TradeOffProblem) -> dict[str, Any]:
        made = {"bumps": problem.bumps, "forbidden": problem.forbidden} if isinstance(problem, FunctionProblem) else {}
        return {"source": problem.name} | {key: [one._asdict() for one in each] for key, each in made.items() if each}

    def result_files(self, snapshot: Snapshot, path: Path) -> dict[Path, str]:
        """The front; or the best point, or that of each sub-swarm."""
        axes = snapshot.problem.axes
        if front := snapshot.swarm.front:
            return {path: write_csv(["f1", "f2", *axes], np.hstack([front.costs, front.positions]).tolist())}
        found = snapshot.optima or [(snapshot.best, snapshot.best_cost)]
        return {path: write_csv([*axes, "value"], ([*point.tolist(), cost] for point, cost in found))}


def _read_bump(section: Section, dimensions: int) -> Bump:
    fields = [section.required(name, object) for name in Bump._fields]
    section.finish()
    return Bump.checked(dimensions, *fields)
