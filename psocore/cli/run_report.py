"""The end of a run, as `pso run` prints it."""

from typing import Any

from psocore.cli.terminal import print_fields, print_json
from psocore.core.snapshot import Snapshot
from psocore.methods.pso.assumptions import assumptions, is_by_hand
from psocore.support.wording import guesses, number


def report(ends: list[Snapshot], as_json: bool) -> None:
    if as_json:
        first, *others = map(_document, ends)
        print_json(first | ({"versus": others[0]} if others else {}))
        return
    for index, end in enumerate(ends):
        print("\nSide by side with:\n" if index else "", end="")
        print_fields(_fields(end))


def _document(end: Snapshot) -> dict[str, Any]:
    optimum = end.problem.optimum
    return {
        "best_cost": end.best_cost if end.found_any else None,
        "epochs": end.epoch,
        "evaluations": end.evaluations,
        "stop_reason": end.stop_reason or "paused",
        "seed": end.settings.seed,
        "method": end.method,
        "warnings": [*guesses(end.problem.notes), *end.warnings],
        "reading": end.problem.read_back()[0] or None,
        "optimum": optimum and optimum.cost,
        "optimum_label": optimum and optimum.label,
    } | {fact.key: fact.value for fact in end.facts}


def _assumed(end: Snapshot) -> list[str]:
    return list(assumptions(end.problem, end.settings).values()) if is_by_hand(end.problem, end.settings) else []


def _fields(end: Snapshot) -> list[tuple[str, str]]:
    problem, outside = end.problem, int(end.outside.sum())
    fields = [
        ("Problem", problem.name),
        *problem.read_back()[1],
        ("Method", end.method + (" (chosen by auto)" if end.settings.method == "auto" else "")),
        *(("Assumed", text) for text in _assumed(end)),
        ("Seed", str(end.settings.seed)),
        ("Epochs", str(end.epoch)),
        ("Evaluations", str(end.evaluations)),
        ("Stopped", end.stop_message or "paused at the epoch asked for"),
        *([("Outside", f"{outside} of {len(end.outside)} particles")] if outside else []),
        (problem.best_label, number(end.best_cost, 10) if end.found_any else "none found"),
        *([(problem.optimum.label, number(problem.optimum.cost, 10))] if problem.optimum else []),
    ]
    return fields + [(fact.label, fact.text) for fact in end.facts if fact.label]
