"""Describes the runs in words: their problem, their methods, and what their swarms are doing."""

from app.model.condition import Condition, State, of_stopped, with_doubts
from app.model.run_state import RunState
from app.model.traits import traits_of
from psocore.core.choosing import settings_used, values_to_state
from psocore.core.common_settings import StopRules
from psocore.core.kinds import KINDS, Sample
from psocore.core.method_registry import chosen_method
from psocore.core.parameters import Choice
from psocore.core.plan import Plan
from psocore.core.problem import Problem
from psocore.core.settings import Settings
from psocore.core.snapshot import Snapshot
from psocore.support.arrays import Array
from psocore.support.wording import listing, number


def about_problem(problem: Problem) -> Sample:
    """Returns the title of the problem and a description of one line."""
    original = problem.untouched or problem
    sample = KINDS[problem.kind].samples().get(original.origin.source if original.origin else "")
    if problem.untouched:
        name, size = sample.title if sample else problem.name, traits_of(problem).size(problem)
        if size == traits_of(original).size(original):
            return Sample(name, "You have changed it")
        return Sample(size, f"Altered from “{name}”")
    return sample or Sample(problem.name, traits_of(problem).describe(problem))


def method_title(problem: Problem, settings: Settings) -> str:
    """Returns a short name for the method, such as "PSO, ring of neighbours"."""
    used, words = settings_used(problem, settings), [chosen_method(problem, settings).title]
    if "rule" in used and settings.rule != settings.parameter("rule").default:
        words.append(settings.part("rule").title)
    elif "topology" in used:
        title = settings.part("topology").title
        words.append(title[0].lower() + title[1:])
    return ", ".join(words)


def condition_of(snapshot: Snapshot, history: Array, plan: Plan) -> Condition:
    if not (snapshot.found_any or snapshot.breaks_a_constraint):
        return Condition(State.SEARCHING, "The function is undefined at every point tried so far")
    usual = of_stopped(snapshot) if snapshot.stop_reason else traits_of(snapshot.problem).condition(snapshot, history)
    if usual.state is State.IMPROVING and snapshot.improved_at in plan.touches:  # the touch changed the best
        usual = Condition(State.SEARCHING, "Nothing better has been found since your change")
    return with_doubts(usual, snapshot)


def conditions(state: RunState) -> list[Condition]:
    return list(map(condition_of, state.snapshots, state.histories, state.plans))


def side_titles(state: RunState) -> list[str]:
    """Returns a title for each of two runs, which names the settings in which they differ."""
    differences = state.snapshots[0].settings.differences(state.snapshots[-1].settings)
    titles = []
    for snapshot in state.snapshots:
        settings = snapshot.settings
        names = [name for name in settings_used(snapshot.problem, settings) if name in differences]
        names.sort(key=lambda name: not isinstance(settings.parameter(name).kind, Choice))  # names before numbers
        words = (
            [chosen_method(snapshot.problem, settings).title]
            if "method" in names
            else [said(name, settings) for name in names]
        )
        titles.append(listing(words, 4) or "Same settings")
    return titles


def caption(state: RunState) -> str:
    """Returns the caption of a picture, which names the problem, the settings, the seed and the epoch."""
    problem, runs = state.problem, []
    chosen = problem.option_values()
    options = [
        f"{name} = {each.write(chosen[name])}"
        for name, each in problem.options_used().items()
        if chosen[name] != each.default
    ]
    for snapshot in state.snapshots:
        settings = snapshot.settings
        unsaid = "method", "seed", *StopRules.parameters()
        names = [name for name in values_to_state(problem, settings) if name not in unsaid]
        values = ", ".join(f"{name} = {value_of(name, settings)}" for name in names)
        runs.append(f"{chosen_method(problem, settings).title}: {values}".rstrip(": "))
    steered = " Changed mid-run." if state.change_epochs or state.touch_epochs else ""
    subject = ", ".join([about_problem(problem).title + (" (altered)" if problem.untouched else ""), *options])
    seed = state.snapshots[0].settings.seed
    return f"{subject}. {'; against '.join(runs)}. Seed {seed}, epoch {state.epoch:,}.{steered}"


def said(name: str, settings: Settings) -> str:
    kind, value = settings.parameter(name).kind, getattr(settings, name)
    if isinstance(kind, Choice) and value in kind.options:
        title = kind.title(value)
        return f"{title} {name}" if title.lower() == value else title
    return f"{name.replace('_', ' ')} = {value_of(name, settings)}"


def value_of(name: str, settings: Settings) -> str:
    value = getattr(settings, name)
    return number(value, 4) if isinstance(value, float) else settings.parameter(name).write(value)
