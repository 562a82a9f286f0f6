"""Scenario files: a problem, its settings and the changes made on the way, from which a run is replayed."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from psocore.core.kinds import KINDS, make_problem, open_problem
from psocore.core.problem import Problem
from psocore.core.run import Run, check_plan
from psocore.core.settings import Settings, settings_for, settings_used
from psocore.core.snapshot import Changes
from psocore.files.instances import Cities, Instance, PointSet
from psocore.files.metrics import Metric
from psocore.files.numbers import real
from psocore.files.text import about, read_text, write_file
from psocore.files.toml import VERSION, Section, read_toml
from psocore.support.arrays import Array
from psocore.support.errors import InputError, look_up
from psocore.support.wording import exact


class Plan(NamedTuple):
    """All that it takes to repeat one run of a problem."""

    settings: Settings
    changes: Changes = {}

    @classmethod
    def of(cls, run: Run) -> Plan:
        return cls(run.start_settings, dict(run.changes))

    def untimed(self) -> Plan:
        """For replaying to a given epoch, which a time limit must not cut short on a slower machine."""
        changes = {
            epoch: {n: v for n, v in values.items() if n != "max_seconds"} for epoch, values in self.changes.items()
        }
        return Plan(self.settings.changed(max_seconds=None), changes)


class Scenario(NamedTuple):
    problem: Problem
    plans: Sequence[Plan]  # two when they run side by side
    epoch: int = 0
    lesson: Mapping[str, Any] | None = None  # read by psocore.files.lessons


def load_scenario(path: Path) -> Scenario:
    with about(path):
        return read_scenario(read_text(path).content, path.parent)


def save_scenario(scenario: Scenario, path: Path) -> None:
    write_file(path, write_scenario(scenario))


def read_scenario(text: str, folder: Path = Path()) -> Scenario:
    top = read_toml(text)
    epoch = top.optional("epoch", int) or 0
    if epoch < 0:
        raise InputError(f"epoch must not be negative, not {epoch}")
    sections = top.section("problem"), top.section("settings").rest(), top.sections("changes")
    versus = top.section("versus") if "versus" in top else None
    lesson = top.optional("lesson", dict)
    top.finish()
    problem = read_problem(sections[0], folder)
    plans = [_read_plan(problem, *sections[1:])]
    if versus is not None:
        chosen = {"seed": plans[0].settings.seed} | versus.section("settings").rest()
        plans.append(_read_plan(problem, chosen, versus.sections("changes")))
        versus.finish()
    return Scenario(problem, plans, epoch, lesson)


def _read_plan(problem: Problem, chosen: dict[str, Any], sections: list[Section]) -> Plan:
    settings = settings_for(problem, **chosen)
    changes: dict[int, dict[str, Any]] = {}
    for section in sections:
        epoch = section.required("epoch", int)
        if epoch < 0:
            raise InputError(f"changes.epoch must not be negative, not {epoch}")
        changes.setdefault(epoch, {}).update(section.rest())
    check_plan(problem, settings, changes)
    return Plan(settings, changes)


def read_problem(section: Section, folder: Path) -> Problem:
    kind = section.required("kind", str)
    look_up("problem kind", kind, KINDS)
    if "instance" in section and kind != "fun":
        return make_problem(kind, _read_instance(section.section("instance")), section.rest())
    source = _source_beside(folder, kind, section.required("source", str))
    return open_problem(kind, source, columns=section.optional("columns", list), **section.rest())


def _source_beside(folder: Path, kind: str, source: str) -> str:
    """A path in a TOML file is relative to that file."""
    return str(folder / source) if kind != "fun" and os.path.isfile(folder / source) else source


def _read_instance(section: Section) -> Instance:
    name, metric = section.required("name", str), section.optional("metric", str)
    points = _read_rows(section.optional("points", str), "points")
    instance: Instance
    if metric is not None:
        distances = _read_rows(section.optional("distances", str), "distances")
        instance = Cities(name, look_up("metric", metric, Metric.__members__), points, distances)
    else:
        features, labels = section.optional("features", list), section.optional("labels", list)
        labelled = tuple(map(str, labels)) if labels else None
        instance = PointSet(name, np.empty(0) if points is None else points, tuple(map(str, features or ())), labelled)
    section.finish()
    return instance


def _read_rows(text: str | None, key: str) -> Array | None:
    if text is None:
        return None
    with about(f"problem.instance.{key}"):
        lines = enumerate(text.split("\n"), 1)
        rows = [[real(word, number) for word in line.split()] for number, line in lines if line.strip()]
        if len(set(map(len, rows))) > 1:
            raise InputError("the rows are not all of one length")
    return np.array(rows)


def write_scenario(scenario: Scenario) -> str:
    """Every setting in use is written out, so that a later change of a default cannot alter the run."""
    import tomli_w

    problem = scenario.problem
    first, *others = (_plan_tables(problem, plan) for plan in scenario.plans)
    document = {"format": VERSION, "epoch": scenario.epoch, **first}
    document |= ({"versus": others[0]} if others else {}) | {"problem": problem_table(problem)}
    return "# A Swarmscope scenario\n" + tomli_w.dumps(document, multiline_strings=True)


def problem_table(problem: Problem) -> dict[str, Any]:
    """An instance is embedded, so that the file can be sent on by itself."""
    options = {name: value for name, value in problem.options.values().items() if value is not None}
    subject = {"source": problem.name} if problem.instance is None else {"instance": _instance_table(problem.instance)}
    return {"kind": problem.kind} | options | subject


def settings_table(values: Mapping[str, Any]) -> dict[str, Any]:
    return {name: "off" if value is None else value for name, value in values.items()}


def _plan_tables(problem: Problem, plan: Plan) -> dict[str, Any]:
    used, later = set(settings_used(problem, plan.settings)), plan.settings
    for _, values in sorted(plan.changes.items()):  # a change can bring a further setting into use
        later = later.changed(**values)
        used.update(settings_used(problem, later))
    tables: dict[str, Any] = {
        "settings": settings_table({n: v for n, v in plan.settings.values().items() if n in used})
    }
    if plan.changes:
        tables["changes"] = [{"epoch": epoch, **settings_table(values)} for epoch, values in plan.changes.items()]
    return tables


def _instance_table(instance: Instance) -> dict[str, Any]:
    def rows(numbers: Array | None) -> str | None:
        return None if numbers is None else "".join(" ".join(map(exact, row)) + "\n" for row in numbers.tolist())

    table: dict[str, Any] = {"name": instance.name, "points": rows(instance.points)}
    if isinstance(instance, Cities):
        table |= {"metric": instance.metric.name, "distances": rows(instance.matrix)}
    else:
        table |= {"features": instance.features, "labels": instance.labels}
    return {key: value for key, value in table.items() if value is not None}
