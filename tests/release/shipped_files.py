"""The lessons and experiments that came with a release. Users have copies, so `shipped/` keeps them as they were.

Lessons have no public Python interface. If `psocore.lessons` changes, adapt this file and leave the records alone.
"""

from pathlib import Path

from psocore import Run, load_experiment
from psocore.core.choosing import values_used
from psocore.files.scenario import load_scenario
from psocore.lessons.lesson import lesson_of
from psocore.lessons.measures import MEASURES
from psocore.lessons.script import moments, tried

SHIPPED = Path(__file__).parent / "shipped"
FILES = sorted(path.relative_to(SHIPPED).as_posix() for path in SHIPPED.rglob("*.toml"))
SHOWABLE = [
    "trails", "velocities", "own-bests", "contours", "links", "leaders", "surface", "centres", "regions",
    "shared-edges", "names", "follow", "inspector", "diagnostics", "stability",
]  # fmt: skip
EPOCHS = 5  # Each step is run for so many epochs. The record of its settings stands for the rest.


def opened(name):
    return _lesson(SHIPPED / name) if "/lessons/" in name else _experiment(SHIPPED / name)


def _lesson(path):
    scenario = load_scenario(path)
    lesson = lesson_of(scenario, SHOWABLE)
    steps = moments(lesson, scenario)
    tries = [tried(steps[-1], step) for step in lesson.tries]
    about = {name: getattr(lesson, name) for name in ("title", "summary", "hints", "speed", "slider")}
    return (
        {"about": about, "steps": len(steps), "things to try": len(tries)}
        | {f"step {number}": _moment(each) for number, each in enumerate(steps, 1)}
        | {f"try {number}": _moment(each) for number, each in enumerate(tries, 1)}
    )


def _moment(moment):
    step, scenario, until = moment
    told = {name: getattr(step, name) for name in ("say", "ask", "label", "show", "zoom", "sides", "pointer")}
    told |= {name: getattr(step, name) for name in ("slow_step", "new_seed", "verdict")}
    runs = [_run(scenario.problem, plan, step, scenario.epoch + EPOCHS) for plan in scenario.plans]
    return told | {"from": scenario.epoch, "until": until, "runs": runs}


def _run(problem, plan, step, end):
    settings = plan.settings.changed(seed=1) if step.new_seed else plan.settings  # A new seed is a random one.
    run = Run(problem, settings, changes=plan.changes, touches=plan.touches, history=False)
    run.seek(end)
    snapshot = run.snapshot
    seen = {"settings": _settings(problem, snapshot.settings), "epoch": snapshot.epoch}
    seen |= {"evaluations": snapshot.evaluations, "best_cost": snapshot.best_cost}
    seen["mean position"] = snapshot.swarm.positions.mean(axis=0)[:3]  # It depends on every particle.
    if step.verdict:
        measure = MEASURES[step.verdict]
        seen["measure"] = measure.of(run.preview() if measure.looks_ahead else snapshot)
    return seen


def _settings(problem, settings):
    return {name: value for name, value in values_used(problem, settings).items() if value is not None}


def _experiment(path):
    experiment = load_experiment(path)
    first, last = (_settings(case.problem, case.settings) for case in (experiment.cases[0], experiment.cases[-1]))
    about = {name: getattr(experiment, name) for name in ("title", "repeats", "seed", "published_figure", "budget")}
    cases = [[case.varied, case.problem.name, case.goal, case.published, case.check] for case in experiment.cases]
    return {"about": about, "cases": cases, "settings of the first": first, "settings of the last": last}
