"""Scenario files, from which a run is replayed.

A scenario holds a problem, its settings, and the changes and touches that were made during the run.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from psocore.core.choosing import preset_unless_chosen, settings_for, settings_used
from psocore.core.given import PerParticle
from psocore.core.kinds import KINDS
from psocore.core.name_clashes import parts_chosen
from psocore.core.plan import Plan
from psocore.core.problem import Problem
from psocore.core.settings import all_settings
from psocore.core.snapshot import Snapshot
from psocore.core.touch import Touch, read_touch
from psocore.files.needed_plugins import needing_plugins, plugins_table
from psocore.files.text import about, read_text, write_file
from psocore.files.toml import VERSION, Section, read_toml
from psocore.support import limits
from psocore.support.errors import InputError, look_up
from psocore.support.wording import number

SIDE_NAMES = "AB"


class Scenario(NamedTuple):
    problem: Problem
    plans: Sequence[Plan]  # two when they run side by side
    epoch: int = 0
    # This is the best cost of each run at that epoch, or None if a replay need not give the same cost.
    best_costs: Sequence[float | None] = (None, None)
    lesson: Mapping[str, Any] | None = None  # read by psocore.lessons
    # A run that races on evaluations may be at an earlier epoch, which is given here.
    own_epochs: Sequence[int | None] = (None, None)
    version: int = VERSION  # This is the format of the file. The steps of a lesson are read in the same format.

    def epoch_of(self, side: int) -> int:
        return self.epoch if self.own_epochs[side] is None else self.own_epochs[side] or 0

    def with_seed(self, seed: int) -> Scenario:
        """Returns a copy in which every run without a seed has this seed, so that those runs start in the same way."""
        plans = [
            plan if plan.settings.seed is not None else plan._replace(settings=plan.settings.changed(seed=seed))
            for plan in self.plans
        ]
        return self._replace(plans=plans)

    @classmethod
    def of(cls, problem: Problem, plans: Sequence[Plan], ends: Sequence[Snapshot]) -> Scenario:
        """Returns the scenario of runs whose last snapshots are `ends`."""
        epoch = max(end.epoch for end in ends)
        own_epochs = [end.epoch if end.epoch < epoch and end.stop_reason is None else None for end in ends]
        repeatable = [end.epoch == epoch or end.stop_reason not in ("time", "user") for end in ends]
        costs = [end.best_cost if same and end.found_any else None for end, same in zip(ends, repeatable, strict=True)]
        return cls(problem, plans, epoch, costs, own_epochs=own_epochs)

    def drift(self, side: int, replayed: Snapshot) -> str:
        """Returns a warning if the replay has another best cost than the saved one, and otherwise an empty text."""
        saved = self.best_costs[side]
        if saved is None or math.isclose(saved, replayed.best_cost, rel_tol=1e-9):
            return ""
        which = f"run {SIDE_NAMES[side]}" if len(self.plans) > 1 else "this run"
        has_plugin = self.problem.code or self.plans[side].settings.user_parts
        cause = (
            "Its plug-in may have changed."
            if has_plugin
            else "The file was edited, or this machine rounds differently."
        )
        return (
            f"The replay differs from what was saved: at epoch {replayed.epoch}, {which} had a best of "
            f"{number(saved, 10)} and now has {number(replayed.best_cost, 10)}. {cause}"
        )


def load_scenario(path: Path) -> Scenario:
    with about(path):
        return read_scenario(read_text(path).content, path.parent)


def save_scenario(scenario: Scenario, path: Path) -> None:
    write_file(path, write_scenario(scenario, path.parent))


def read_scenario(text: str, folder: Path = Path()) -> Scenario:
    return scenario_of(read_toml(text), folder)


def scenario_of(top: Section, folder: Path, usual_problem: Problem | None = None) -> Scenario:
    """Reads a scenario from its TOML tables. If there is no [problem] table, `usual_problem` is used."""
    usual_problem = None if "problem" in top else usual_problem
    epoch, lesson = _epoch(top.optional("epoch", int) or 0, "epoch"), top.optional("lesson", dict)
    with needing_plugins(top, folder):
        described = top.section("problem")
        sides = [top, *([top.section("versus")] if "versus" in top else [])]
        tables = [
            (side.section("settings").rest(), side.sections("changes"), side.sections("touches")) for side in sides
        ]
        best_costs = [side.optional("best_cost", float) for side in sides]
        own_epochs = [side.optional("own_epoch", int) for side in sides]
        for side in sides:
            side.finish()
        problem = usual_problem or read_problem(described, folder, top.version)
        plans: list[Plan] = []
        for chosen, changes, touches in tables:
            shared_seed = {"seed": plans[0].settings.seed} if plans else {}
            chosen = _with_old_schedule(chosen) if top.version == 1 else chosen
            plans.append(
                _read_plan(problem, shared_seed | as_in_format(top.version, problem, chosen), changes, touches)
            )
    return Scenario(problem, plans, epoch, best_costs, lesson, own_epochs, top.version)


def as_in_format(version: int, problem: Problem, chosen: dict[str, Any]) -> dict[str, Any]:
    """Adds the old value of each setting whose default has changed since that format."""
    former = problem.format_1_defaults() if version == 1 else {}
    if version < 3 and "preset" not in chosen and preset_unless_chosen(problem, chosen):
        chosen = {"rule": "inertia"} | chosen
    if version < 3 and parts_chosen(chosen):
        chosen = {"best_of_all": False} | chosen
    today = settings_for(problem, **chosen) if former else None  # a rule or a preset may bring its own value
    return {name: old for name, old in former.items() if getattr(today, name) == problem.defaults()[name]} | chosen


def _with_old_schedule(chosen: dict[str, Any]) -> dict[str, Any]:
    falls = chosen.get("rule") == "falling" or chosen.get("preset") == "falling-inertia"
    return {"schedule": "epochs"} | chosen if falls else chosen


def read_problem(section: Section, folder: Path, version: int = VERSION) -> Problem:
    kind = look_up("problem kind", section.required("kind", str), KINDS)
    return kind.read(kind.upgraded(section.rest(), version, folder) if version < VERSION else section.rest(), folder)


def _read_plan(
    problem: Problem, chosen: dict[str, Any], sections: list[Section], touch_sections: list[Section]
) -> Plan:
    changes: dict[int, dict[str, Any]] = {}
    for section in sections:
        changes.setdefault(_epoch(section.required("epoch", int), "changes.epoch"), {}).update(section.rest())
    touches: dict[int, list[Touch]] = {}
    limits.check(len(touch_sections), limits.TOUCHES, "touches in one run")
    for section in touch_sections:
        epoch = _epoch(section.required("epoch", int), "touches.epoch")
        touches.setdefault(epoch, []).append(read_touch(section.rest()))
    plan = Plan(settings_for(problem, **chosen), changes, touches)
    plan.check(problem)
    return plan


def _epoch(epoch: int, key: str) -> int:
    if epoch < 0:
        raise InputError(f"{key} must not be negative, not {epoch}")
    return epoch


def write_scenario(scenario: Scenario, folder: Path = Path()) -> str:
    """Returns the scenario as TOML. It lists every setting in use, so that a new default cannot change the run."""
    import tomli_w

    return "# A Swarmscope scenario\n" + tomli_w.dumps(scenario_table(scenario, folder), multiline_strings=True)


def scenario_table(scenario: Scenario, folder: Path) -> dict[str, Any]:
    problem = scenario.problem
    first, *others = (
        {key: value for key, value in (("own_epoch", own), ("best_cost", best)) if value is not None}
        | _plan_tables(problem, plan)
        for plan, best, own in zip(scenario.plans, scenario.best_costs, scenario.own_epochs, strict=False)
    )
    plugins = plugins_table([problem], [plan.settings for plan in scenario.plans], folder)
    document = {"format": VERSION, **plugins, "epoch": scenario.epoch, **first}
    return document | ({"versus": others[0]} if others else {}) | {"problem": problem_table(problem)}


def problem_table(problem: Problem) -> dict[str, Any]:
    options = {name: value for name, value in problem.option_values().items() if value is not None}
    return {"kind": problem.kind} | options | KINDS[problem.kind].write(problem)


def settings_table(values: Mapping[str, Any]) -> dict[str, Any]:
    """Returns the settings as a TOML table.

    Numbers given for each particle are written as one text, because nested lists would take a line for each number.
    """
    kinds = {name: each.kind for name, each in all_settings().items() if isinstance(each.kind, PerParticle)}
    texts = {name: kinds[name].write(value) for name, value in values.items() if name in kinds and type(value) is tuple}
    return {name: "off" if value is None else value for name, value in values.items()} | texts


def _plan_tables(problem: Problem, plan: Plan) -> dict[str, Any]:
    # A change can bring a further setting into use.
    used = dict.fromkeys(name for settings in plan.every_settings() for name in settings_used(problem, settings))
    tables: dict[str, Any] = {"settings": settings_table({name: getattr(plan.settings, name) for name in used})}
    if plan.changes:
        tables["changes"] = [{"epoch": epoch, **settings_table(values)} for epoch, values in plan.changes.items()]
    if plan.touches:
        tables["touches"] = [{"epoch": epoch, **each.table()} for epoch, made in plan.touches.items() for each in made]
    return tables
