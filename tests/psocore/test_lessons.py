"""Each claim of each lesson holds on its own seed, and over seeds that its verdict never sees."""

from collections import Counter

import numpy as np
import pytest

from app.model.display import SHOWABLE
from app.model.run_values import RunValues
from psocore import InputError
from psocore.files.scenario import Scenario, load_scenario, read_scenario
from psocore.lessons.authoring import add_step, can_be_extended
from psocore.lessons.lesson import BUILT_IN, lesson_of, lessons_in
from psocore.lessons.measures import MEASURES
from psocore.lessons.script import moments, tried
from psocore.lessons.verdict import Question, evidence, verdict
from tests.helpers import start

RUNS = {"04": 30, "05": 200, "06": 30, "10": 30, "16": 10, "18": 30}  # Twelve do for the others.


def moments_of(path):
    """Those of its steps, and then those of its things to try."""
    scenario = load_scenario(path)
    lesson = lesson_of(scenario, SHOWABLE)
    steps = moments(lesson, scenario, path.parent)
    return [*steps, *(tried(steps[-1], each) for each in lesson.tries if not each.new_seed)]


@pytest.mark.slow
@pytest.mark.parametrize("path", lessons_in(BUILT_IN), ids=lambda path: path.stem)
def test_every_claim_holds(path):
    judged = [moment for moment in moments_of(path) if moment.step.verdict]
    claims = [each for each in judged if each.step.verdict != "best" or len(each.scenario.plans) > 1]
    assert claims
    for step, scenario, until in claims:
        question = Question.of(scenario.problem, scenario.plans, until, step.verdict)
        seed, runs = scenario.plans[0].settings.seed, RUNS.get(path.name[:2], 12)
        (own,) = evidence(question, range(seed, seed + 1))
        others = np.array(evidence(question, range(500, 500 + runs)))
        assert verdict("success", [start("sphere").snapshot] * len(own), others).answer == step.expect, step.say
        shown = {"A": own[0] > own[-1], "B": own[-1] > own[0], "Yes": own[0], "No": not own[0], "No difference": True}
        assert shown[step.expect], step.say


def test_no_answer_can_be_guessed_from_the_others():
    answers = Counter()
    for path in lessons_in(BUILT_IN):
        steps = [moment.step for moment in moments_of(path)]
        asked = [index for index, step in enumerate(steps) if step.ask]
        assert asked
        answers.update(next(step.expect for step in steps[index:] if step.verdict) for index in asked)
    assert min(answers[each] for each in ("A", "B", "Yes", "No")) >= 3, answers


def test_views_become_the_steps_of_a_lesson(tmp_path):
    path, run = tmp_path / "own" / "lesson.toml", start("levy", seed=4)
    for say, epoch, w in (("Early", 3, None), ("Later", 9, None), ("Back, and steered", 6, 0.9)):
        run.seek(epoch - 2)
        run.change(**({"w": w} if w else {}))
        add_step(path, "Mine", Scenario(run.start_problem, (run.plan,), epoch), {"say": say})
    made = moments_of(path)
    assert [(each.step.say, each.until, each.scenario.plans[0].changes) for each in made] == [
        ("Early", 3, {}),
        ("Later", 9, {}),
        ("Back, and steered", 6, {4: {"w": 0.9}}),
    ]
    assert can_be_extended(path, "fun") and not can_be_extended(path, "tsp")
    assert not can_be_extended(next(iter(lessons_in(BUILT_IN))), "fun")


def test_runs_without_a_result_count_against_their_side():
    ends = [start("sphere").snapshot] * 2
    costs = np.array([[-np.inf, -1.0]] * 15 + [[-np.inf, -np.inf]] * 5)  # higher is better
    assert (verdict("best", ends, costs).answer, verdict("best", ends, costs[:, ::-1]).answer) == ("B", "A")


@pytest.mark.parametrize("source", ["x^2 + 5", "x^2 - 5", "max 5 - x^2", "max -5 - x^2"])
def test_the_dots_of_a_verdict_show_the_costs_with_their_own_sign(source):
    end = start(source, max_epochs=5).finish()
    shown = RunValues.of_evidence("best", end.problem, np.array([MEASURES["best"].of(end)]), "")
    assert shown.values.tolist() == [end.best_cost]


def test_a_verdict_follows_the_evidence():
    ends = [start("sphere", max_epochs=epochs).finish() for epochs in (90, 0)]
    even, uneven = np.tile([[1, 0], [0, 1]], (10, 1)), np.tile([[0, 1]], (20, 1))
    assert verdict("success", ends, even).answer == "No difference"
    found = verdict("success", ends, uneven)
    assert found.text.startswith("This time A found the optimum, and B ended") and found.answer == "B"
    assert found.tallies == ["Finds the optimum in 0 of 20 runs", "Finds the optimum in 20 of 20 runs"]


@pytest.mark.parametrize(
    ("step", "words"),
    [
        ('verdict = "sucess"', "did you mean success"),
        ("set = { w = 900 }", "w must be"),
        ('side = "B"', "unknown side"),
        ("run_to = -1", "run_to must be"),
        ("zoom = [[1, 1], [0, 0]]", "low and the high"),
        ('point = { at = "moon", text = "" }', "place to point at"),
        ("sey = 1", "unknown key"),
        ("problem = { self = 1 }", "unknown .* 'self'"),
    ],
)
def test_a_lecturer_s_mistake_is_named_on_opening(step, words):
    scenario = read_scenario(
        f'format = 2\nproblem = {{kind = "fun", source = "levy"}}\n[lesson]\ntitle = "T"\n[[lesson.steps]]\n{step}'
    )
    with pytest.raises(InputError, match=words):
        moments(lesson_of(scenario, SHOWABLE), scenario)
