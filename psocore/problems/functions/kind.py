"""Functions as a kind of problem: they are named or typed, never read from a file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from psocore.core.kinds import ProblemKind, Sample, Selection, problem_kind
from psocore.core.parameters import Parameter
from psocore.core.snapshot import Snapshot
from psocore.files.spreadsheet import write_csv
from psocore.files.toml import Section
from psocore.problems.functions.bumps import Bump
from psocore.problems.functions.formula import with_products_written_out
from psocore.problems.functions.function import FUNCTIONS
from psocore.problems.functions.problem import FunctionOptions, FunctionProblem, find_function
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
        return {name: Sample(function.title, function.help) for name, function in FUNCTIONS.items()}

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

    def make(self, subject: str, options: Mapping[str, Any]) -> FunctionProblem:
        return FunctionProblem(find_function(subject), **options)

    def read(self, table: Mapping[str, Any], folder: Path) -> FunctionProblem:
        section = Section(table, "problem")
        source = self.find(section.required("source", str), Selection(section.optional("columns", list)))
        tables = section.sections("bumps")
        limits.check(len(tables), limits.BUMPS, "pits and hills")
        problem = self.open(source, section.rest())
        assert isinstance(problem, FunctionProblem)
        return problem.with_bumps([_read_bump(each, problem.dimensions) for each in tables])

    def from_format_1(self, table: dict[str, Any]) -> dict[str, Any]:
        source = table.get("source")
        return table | {"source": with_products_written_out(source)} if isinstance(source, str) else table

    def write(self, problem: FunctionProblem) -> dict[str, Any]:
        return {"source": problem.name} | (
            {"bumps": [bump._asdict() for bump in problem.bumps]} if problem.bumps else {}
        )

    def result_files(self, snapshot: Snapshot, path: Path) -> dict[Path, str]:
        """The best point, or that of each sub-swarm."""
        found = snapshot.optima or [(snapshot.best, snapshot.best_cost)]
        return {path: write_csv([*snapshot.problem.axes, "value"], ([*point.tolist(), cost] for point, cost in found))}


def _read_bump(section: Section, dimensions: int) -> Bump:
    fields = [section.required(name, object) for name in Bump._fields]
    section.finish()
    return Bump.checked(dimensions, *fields)
