"""The table of a move as a handout: with its sums, or as an exercise with the results left blank."""

from __future__ import annotations

from html import escape
from typing import NamedTuple

from app.model.move_table import MoveTable, written
from psocore.core.constraints import Handling
from psocore.core.parameters import Choice
from psocore.core.problem import Problem
from psocore.core.settings import Settings
from psocore.methods.pso.assumptions import assumptions
from psocore.methods.pso.speed import Speed
from psocore.support import limits
from psocore.support.latex import in_latex

MOST_ROWS = 2_000


class Handout(NamedTuple):
    heading: list[str]  # sentences
    titles: list[str]
    rows: list[list[str]]
    sums: list[str]

    @classmethod
    def of(cls, table: MoveTable, is_exercise: bool) -> Handout:
        limits.check(table.row_count, MOST_ROWS, "rows in a table to hand out (the trace has no limit)")
        table = MoveTable(table.moved, table.move, table.problem)  # A new table shows all the digits.
        # An exercise leaves out the wall column, which would give a hint.
        columns = [each for each in table.columns if not (is_exercise and each.title == "wall")]
        places = list(map(table.place_of, range(table.row_count)))
        rows = [["" if is_exercise and each.is_result else each.text(*at) for each in columns] for at in places]
        titles = [each.title or each.help.removeprefix("The ").rstrip(".") for each in columns[:-1]] + ["bests"]
        sums = [
            f"{table.name_of_row(*at)}: {''.join(piece.text for piece in line)}"
            for at in places * (not is_exercise)
            for line in table.sums(*at)
        ]
        return cls(_heading(table, is_exercise), titles, rows, sums)

    def text(self) -> str:
        """Returns the handout as text. Tabs separate the cells, so that it can be pasted into a spreadsheet."""
        table = "\n".join("\t".join(cell.replace("−", "-") for cell in row) for row in (self.titles, *self.rows))
        return "\n\n".join(filter(None, ["\n".join(self.heading), table, "\n".join(self.sums)])) + "\n"

    def latex(self) -> str:
        """Returns LaTeX that can be pasted into a document. It needs no extra package."""
        titles, *rows = (" & ".join(map(in_latex, row)) + r" \\ \hline" for row in (self.titles, *self.rows))
        table = [
            r"{\scriptsize\setlength{\tabcolsep}{3pt}",
            rf"\noindent\begin{{tabular}}{{|{'r|' * len(self.titles)}}} \hline",
        ]
        parts = [
            "\n".join(map(in_latex, self.heading)),
            "\n".join([r"\medskip", *table, titles, *rows, r"\end{tabular}}", r"\medskip"]),
        ]
        return "\n\n".join(parts + [rf"\noindent {in_latex(line)}" for line in self.sums]) + "\n"

    def html(self) -> str:
        def line(cells: list[str], tag: str) -> str:
            return "<tr>" + "".join(f'<{tag} align="right">{escape(cell)}</{tag}>' for cell in cells) + "</tr>"

        rows = f"<thead>{line(self.titles, 'th')}</thead>" + "".join(line(row, "td") for row in self.rows)
        table = f'<table width="100%" border="1" cellpadding="5" style="border-collapse:collapse">{rows}</table>'
        return f"<p>{'<br>'.join(map(escape, self.heading))}</p>{table}<p>{'<br>'.join(map(escape, self.sums))}</p>"


def _problem_in_words(problem: Problem, settings: Settings) -> list[str]:
    """Returns all that a student needs in order to compare two points. The sentence on the wall gives plain bounds."""
    lines = []
    for label, text in problem.read_back()[1] or [("Read as", f"minimise the cost of {problem.name}")]:
        if label == "Read as":
            aim, _, formula = text.partition(" ")
            lines.append(f"{aim.capitalize()} f = {formula}.")
        elif label != "Bounds" or "whole numbers" in text:
            lines.append(f"{label}: {text}.")
    if problem.is_constrained:
        chosen, way = settings.of(Handling), Handling.parameter("handling").kind
        assert isinstance(way, Choice)
        lines.append(way.explain(chosen.handling).partition(". ")[0] + ".")
        lines += [f"The weight is {written(chosen.penalty)}."] * (chosen.handling == "penalty")
    return lines


def _heading(table: MoveTable, is_exercise: bool) -> list[str]:
    problem, settings, factors = table.problem, table.moved.settings, table.move.terms.factors
    task = "Work out the move" if is_exercise else "The move"
    lines = [
        *_problem_in_words(problem, settings),
        f"{task} from epoch {table.moved.epoch - 1} to epoch {table.moved.epoch}.",
    ]
    if factors and len(table.move.terms.vectors) == 3:
        weights = f"w = {written(factors.w)}, c₁ = {written(factors.c1)} and c₂ = {written(factors.c2)}"
        lines.append(f"new v = w·v + c₁r₁(p − x) + c₂r₂(g − x), and new x = x + new v, with {weights}.")
    else:
        lines.append(f"new v is the sum of the terms {', '.join(table.move.terms.vectors)}, and new x = x + new v.")
    if limit := settings.of(Speed).speed_limit:
        lines.append(f"No coordinate of new v may exceed {written(limit)} times its variable's range in size.")
    return [*lines, *assumptions(problem, settings).values(), *filter(None, [table.doubt()])]
