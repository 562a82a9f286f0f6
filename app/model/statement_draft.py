"""A problem that the user is still writing: its text, and the options beside the text."""

from __future__ import annotations

from typing import Any, NamedTuple

from psocore.files.sources import open_problem
from psocore.problems.functions.options import FunctionOptions
from psocore.problems.functions.problem import FunctionProblem
from psocore.problems.functions.stated_problem import StatedProblem
from psocore.problems.functions.statement.writing import Range, ranges_of, text_of

IN_THE_TEXT = "bounds", "maximise", "constraint", "integer"
BESIDE_THE_TEXT = tuple(name for name in FunctionOptions.parameters() if name not in IN_THE_TEXT)
EXAMPLES = {
    "A formula with ranges": "minimise (x - 1)^2 + 3 sin(2y)\n-4 <= x <= 4\n0 <= y <= 6",
    "A linear programme": "maximise Z = 5x + 4y\nsubject to\n  6x + 4y <= 24\n  x + 2y <= 6\n  x, y >= 0",
    "Whole numbers": "maximise 3a + 5b\nsubject to\n  3a + 2b < 18\n  b <= 6\n  a, b >= 0 and integer",
    "Your own names and constants": (
        "minimise area = 2πr^2 + 2πrh\nsubject to\n  πr^2 h = V\n  1 <= r <= 10\n  1 <= h <= 20\nwhere V = 330"
    ),
    "Many variables": "minimise sum(x_i^2)\nsubject to\n  sum(x_i) = 10\n  0 <= x_i <= 10, i = 1, ..., 8",
    "Two objectives": "minimise x^2 + y^2\nminimise (x - 3)^2 + y^2\nsubject to x + y >= 1",
    "LaTeX": r"\min \frac{x^{2}}{3} + \sin^{2}(y) \quad \text{s.t.}\; x + y \geq 2",
}


class Draft(NamedTuple):
    text: str = ""
    options: dict[str, Any] = {}
    earlier: StatedProblem | None = None  # the problem that is being edited

    @classmethod
    def of(cls, problem: StatedProblem) -> Draft:
        """Returns a draft of the problem. Bounds and constraints from flags or a file are written into its text."""
        values = problem.option_values()
        is_whole = not any(values[name] for name in IN_THE_TEXT)
        is_a_bare_name = problem.source == problem.name and not problem.statement.objectives[0].formula
        text = problem.source if is_whole and not is_a_bare_name else text_with(problem, {})
        return cls(text, {name: values[name] for name in BESIDE_THE_TEXT}, problem)

    def problem(self) -> StatedProblem:
        """Builds the problem.

        If the function is the same as before, its keywords and the user's digging and painting are kept.
        """
        if self.earlier and self.text == Draft.of(self.earlier).text:
            made = self.earlier.with_options(**self.options)
        else:
            made = open_problem(StatedProblem.kind, self.text, **self.options)
            if isinstance(self.earlier, FunctionProblem) and isinstance(made, FunctionProblem):
                made = made.like(self.earlier) if made.name == self.earlier.name else made
        assert isinstance(made, StatedProblem)
        return made


def text_with(problem: StatedProblem, edited: dict[int, Range]) -> str:
    """Returns the text of the problem with some ranges replaced. A named function's default bounds are left out."""
    ranges = [edited.get(index, each) for index, each in enumerate(ranges_of(problem.statement))]
    own = problem.own_bounds()
    is_usual = [own is not None and each[:2] == own[index % len(own)] for index, each in enumerate(ranges)]
    return text_of(
        problem.statement,
        [Range(None, None, each.is_whole) if same else each for each, same in zip(ranges, is_usual, strict=True)],
    )
