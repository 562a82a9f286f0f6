"""Turns each step of a lesson into a scenario and an epoch to run to, so that any step can be opened directly."""

from collections.abc import Sequence
from itertools import accumulate
from pathlib import Path
from typing import Any, NamedTuple

from psocore.core.choosing import choices_after, settings_for
from psocore.core.plan import Plan
from psocore.core.problem import Problem
from psocore.core.run import fresh_seed
from psocore.files.scenario import Scenario, problem_table, read_problem, scenario_of
from psocore.files.toml import Section
from psocore.lessons.lesson import THE_END, Lesson, Step
from psocore.support.errors import InputError


class Moment(NamedTuple):
    step: Step  # The values that it inherits from earlier steps are filled in.
    scenario: Scenario  # The step begins at this scenario's epoch.
    until: int


def moments(lesson: Lesson, scenario: Scenario, folder: Path = Path()) -> list[Moment]:
    """Returns one moment for each step of the lesson. It also checks the things to try."""
    seed = scenario.plans[0].settings.seed
    seeded = scenario._replace(
        plans=_seeded(scenario.plans) if seed is None else scenario.plans, best_costs=(None, None)
    )
    opening = Moment(Step(show=lesson.show, sides=lesson.sides), seeded, scenario.epoch)
    each = list(accumulate(lesson.steps, lambda last, step: after(last, step, folder), initial=opening))[1:]
    for step in lesson.tries:
        tried(each[-1], step, folder)
    return each


def tried(last: Moment, step: Step, folder: Path = Path()) -> Moment:
    """Returns the moment for a thing to try.

    By default it runs as far as the lesson did, and has the same kind of verdict.
    """
    moment = after(last, step._replace(verdict=step.verdict or last.step.verdict * (not step.slow_step)), folder)
    return moment._replace(until=last.until) if step.run_to is None else moment


def after(last: Moment, step: Step, folder: Path) -> Moment:
    if step.scene is not None:
        last = _opening_of_scene(last, step.scene, folder)
    if (step.side or 0) >= len(last.scenario.plans):
        raise InputError("unknown side 'B': there is only one run")
    if len(step.sides or last.step.sides) not in (0, len(last.scenario.plans)):
        raise InputError(f"sides must hold a title for each of the {len(last.scenario.plans)} run(s)")
    was, plans = last.scenario.problem, list(last.scenario.plans)
    problem = _changed_problem(was, step, folder, last.scenario.version)
    is_steering = all(plans[0].settings.parameter(name).live for name in step.values.keys() - {"preset"})
    anew = step.restart or step.new_seed or problem is not was or not is_steering or "preset" in step.values
    epoch = 0 if anew else last.until
    if epoch == THE_END and (step.values or step.touch):
        raise InputError('after run_to = "end", a step that sets or touches something needs restart = true')
    for side, plan in enumerate(plans):
        applies = step.side in (None, side)
        values, touches = step.values if applies else {}, [step.touch] if step.touch and applies else []
        if anew:
            chosen = choices_after(was, plan.settings, {"seed": plan.settings.seed} | values)
            plan = plan._replace(settings=settings_for(problem, **chosen))
        elif values:
            plan = plan._replace(changes={**plan.changes, epoch: {**plan.changes.get(epoch, {}), **values}})
        if touches:
            plan = plan._replace(touches={**plan.touches, epoch: [*plan.touches.get(epoch, ()), *touches]})
        plan.check(problem)
        plans[side] = plan
    scenario = Scenario(problem, _seeded(plans) if step.new_seed else plans, epoch, version=last.scenario.version)
    earlier = last.step
    inherited = step._replace(
        show=earlier.show if step.show is None else step.show,
        zoom=step.zoom or (earlier.zoom if problem is was else None),
        sides=step.sides or earlier.sides,
    )
    return Moment(inherited, scenario, max(epoch, step.run_to or 0))


def _opening_of_scene(last: Moment, tables: dict[str, Any], folder: Path) -> Moment:
    """Returns the first moment of a new scene.

    A scene without a seed keeps the lesson's seed. The titles and the zoom of the previous scene are dropped.
    """
    top = Section(tables, "scene")
    top.version = last.scenario.version
    scene = scenario_of(top, folder, last.scenario.problem)
    if scene.problem.kind != last.scenario.problem.kind:
        raise InputError(f"a scene must have the lesson's kind of problem, which is {last.scenario.problem.kind}")
    scene = scene.with_seed(last.scenario.plans[0].settings.seed or 0)._replace(best_costs=(None, None))
    return Moment(Step(show=last.step.show), scene, scene.epoch)


def _changed_problem(problem: Problem, step: Step, folder: Path, version: int) -> Problem:
    """Returns the problem with the step's changes. Options that the step does not name stay as they are."""
    if not step.problem:
        return problem
    if not step.problem.keys() & {"source", "constraint"}:
        return problem.with_options(**step.problem)
    replaced = ("instance", "bumps") if "source" in step.problem else ()
    table = {name: value for name, value in problem_table(problem).items() if name not in replaced}
    return read_problem(Section(table | step.problem | {"kind": problem.kind}, "problem"), folder, version)


def _seeded(plans: Sequence[Plan]) -> list[Plan]:
    seed = fresh_seed()
    return [plan._replace(settings=plan.settings.changed(seed=seed)) for plan in plans]
