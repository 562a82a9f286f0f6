"""An experiment's results as a table for people, and as the files that go into a report."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from psocore.experiments.charts import TITLES
from psocore.experiments.definition import Experiment
from psocore.experiments.finding import METHOD, finding
from psocore.experiments.summary import Results, Row
from psocore.files.spreadsheet import write_csv
from psocore.files.text import about, write_file
from psocore.support.errors import InputError
from psocore.support.latex import in_latex
from psocore.support.wording import number

_MARKDOWN = str.maketrans({each: "\\" + each for each in "\\|*_<>[]`"})
_IN_A_REPORT = "Case", "Failed", "Success %", "Mean", "Std", "Median", "Best", "Worst", "Median epochs", "Published"


class Heading(NamedTuple):
    title: str
    help: str
    text: Callable[[Row], str]


def _figure(field: str, digits: int = 5) -> Callable[[Row], str]:
    return lambda row: "" if getattr(row, field) is None else number(getattr(row, field), digits)


def _success(row: Row) -> str:
    return "" if row.success_rate is None else f"{row.success_rate:.0f} ({row.success_low:.0f}-{row.success_high:.0f})"


_HEADINGS = {
    "label": Heading("Case", "What was varied.", lambda row: row.label),
    "runs": Heading("Runs", "Runs that ended with a result.", lambda row: str(row.runs)),
    "failed": Heading(
        "Failed", "Runs that ended in an error, or found no feasible point.", lambda row: str(row.failed or "")
    ),
    "success_rate": Heading("Success %", "Runs that reached the goal, with the 95% confidence interval.", _success),
    "mean": Heading("Mean", "Mean of the final best costs.", _figure("mean")),
    "ratio": Heading("Ratio", "The mean divided by the reference case's.", _figure("ratio", 4)),
    "median": Heading("Median", "Median of the final best costs.", _figure("median")),
    "std": Heading("Std", "Standard deviation of the final best costs.", _figure("std", 3)),
    "best": Heading("Best", "The best run's result.", _figure("best")),
    "worst": Heading("Worst", "The worst run's result.", _figure("worst")),
    "mean_epochs": Heading(
        "Mean epochs", "Mean epochs to the goal, of the runs that reached it.", _figure("mean_epochs", 4)
    ),
    "median_epochs": Heading(
        "Median epochs", "Median epochs to the goal, of the runs that reached it.", _figure("median_epochs", 4)
    ),
    "capped": Heading("Missed the goal", "These runs are not counted in the epochs.", _figure("capped")),
    "mean_evaluations": Heading(
        "Evaluations",
        "The mean number of evaluations that a run really used.",
        lambda row: f"{row.mean_evaluations:.0f}" if row.runs else "",
    ),
}
_PUBLISHED = [
    Heading("Published", "The published figure for the column to the left.", _figure("published", 6)),
    Heading("Check", "The same figure, measured with an independent implementation.", _figure("check")),
]


def headings(experiment: Experiment, rows: list[Row]) -> list[Heading]:
    """Returns the columns that are not empty. A published figure comes directly after the measured one."""
    every = []
    for field, heading in _HEADINGS.items():
        every += [heading, *(_PUBLISHED if field == (experiment.published_figure or "success_rate") else [])]
    return [heading for heading in every if any(map(heading.text, rows))]


def titled_rows(results: Results) -> list[Row]:
    return [row._replace(label=case.title) for row, case in zip(results.rows, results.experiment.cases, strict=True)]


def text_table(results: Results) -> str:
    rows = titled_rows(results)
    columns = headings(results.experiment, rows)
    return _markdown([[each.title for each in columns], *([each.text(row) for each in columns] for row in rows)], {})


def rounded_table(results: Results) -> list[list[str]]:
    """Returns the titles and then the rows. Costs get three digits, or more if different ones would look equal."""
    rows = titled_rows(results)
    costs = {each for row in rows for each in (row.median, row.best) if each is not None}
    digits = next((n for n in (3, 4, 5) if len({number(each, n) for each in costs}) == len(costs)), 6)
    rounded = {name.capitalize(): _figure(name, digits) for name in ("mean", "median", "best", "worst")}
    columns = [each for each in headings(results.experiment, rows) if each.title in _IN_A_REPORT]
    longer = {"Success %": "Success, % (95% interval)", "Median epochs": "Median epochs to goal", "Std": "Std. dev."}
    cells = [[rounded.get(each.title, each.text)(row) or "–" for each in columns] for row in rows]
    return [[longer.get(each.title, each.title) for each in columns], *cells]


def _markdown(lines: list[list[str]], escapes: dict[int, str]) -> str:
    """Returns a Markdown table with aligned columns, so that it can be read in a terminal too."""
    padded = []
    for index, column in enumerate(zip(*lines, strict=True)):
        cells = [cell.translate(escapes) for cell in column]
        width = max(map(len, cells))
        title, *values = (cell.rjust(width) if index else cell.ljust(width) for cell in cells)
        padded.append([title, "-" * (width - 1) + (":" if index else "-"), *values])
    return "\n".join(f"| {' | '.join(line)} |" for line in zip(*padded, strict=True))


def _latex_table(lines: list[list[str]], caption: str) -> str:
    """Returns a LaTeX table that needs no extra package."""
    titles, *rows = (" & ".join(map(in_latex, line)) + r" \\" for line in lines)
    columns = "l" + "r" * (len(lines[0]) - 1)
    body = [rf"\begin{{tabular}}{{{columns}}}", r"\hline", titles, r"\hline", *rows, r"\hline", r"\end{tabular}"]
    return "\n".join(
        [r"\begin{table}", r"\centering\footnotesize", rf"\caption{{{in_latex(caption)}}}", *body, "\\end{table}\n"]
    )


def make_folder(folder: Path) -> None:
    if re.fullmatch(r"(?i)\.(xlsx?|ods|csv|md|tex|txt|json|pdf|png|svg)", folder.suffix) and not folder.is_dir():
        raise InputError(
            f"the results are several files, so give a folder such as {folder.with_suffix('')}, not {folder.name}. "
            "It will hold table.csv, which a spreadsheet opens"
        )
    with about(f"cannot make the folder {folder}"):
        folder.mkdir(parents=True, exist_ok=True)


def _remove_earlier_plots(folder: Path) -> None:
    """Deletes the plots of an earlier experiment, which could be mistaken for plots of the new tables."""
    with about(f"cannot clear {folder}"):
        for path in folder.iterdir() if (folder / "runs.csv").exists() else ():
            if re.fullmatch(rf"({'|'.join(TITLES)})(-[0-9]+)?\.(png|svg|pdf)", path.name):
                path.unlink()


def save_tables(results: Results, folder: Path) -> list[Path]:
    cases = results.experiment.cases
    varied = list(dict.fromkeys(name for case in cases for name in case.varied))
    figures = ["seed", "best_cost", "epochs", "evaluations", "stop_reason", "epochs_to_goal", "error"]
    runs = (
        [case.label, *map(case.varied.get, varied), *(getattr(outcome, name) for name in figures)]
        for index, case in enumerate(cases)
        for outcome in results.outcomes(index)
    )
    summary = ([row.label, *map(row.settings.get, varied), *row[2:]] for row in results.rows)
    make_folder(folder)
    _remove_earlier_plots(folder)
    write_file(folder / "runs.csv", write_csv(["case", *varied, *figures], runs))
    write_file(folder / "summary.csv", write_csv(["case", *varied, *Row._fields[2:]], summary))
    titles, *cells = rounded_table(results)
    write_file(folder / "table.csv", write_csv(titles, cells))
    write_file(
        folder / "table.md", f"{_markdown([titles, *cells], _MARKDOWN)}\n\n{results.method().translate(_MARKDOWN)}\n"
    )
    write_file(folder / "table.tex", _latex_table([titles, *cells], f"{results.experiment.title}. {results.method()}"))
    write_file(folder / "finding.txt", "\n\n".join([finding(results), METHOD, *results.caveats()]) + "\n")
    return [folder / name for name in ("runs.csv", "summary.csv", "table.csv", "table.md", "table.tex", "finding.txt")]
