"""Each lesson's point holds on its own seed, and over seeds that its verdict never sees."""

import numpy as np
import pytest

from app.model.display import SHOWABLE
from psocore import InputError
from psocore.files.scenario import load_scenario, read_scenario
from psocore.lessons.lesson import BUILT_IN, lesson_of, lesson_titles
from psocore.lessons.script import moments
from psocore.lessons.verdict import Question, evidence, verdict
from tests.helpers import start

POINTS = {  # the answer to its question, and how many runs it takes to show
    "01-three-forces": ("No", 40),
    "02-inertia": ("A", 20),
    "03-memory-or-company": ("B", 40),
    "04-premature-convergence": ("B", 100),
    "05-walls": ("B", 20),
    "06-population": ("B", 20),
    "07-several-optima": ("B", 12),
    "08-tours": ("B", 10),
    "09-kmeans": ("B", 16),
    "10-where-centres-fail": ("No", 20),
    "11-rivals": ("B", 10),
    "12-a-deeper-pit": ("B", 20),
    "13-constraints": ("B", 10),
    "14-two-objectives": ("No", 10),
    "15-bits": ("B", 12),
    "16-a-moving-landscape": ("B", 10),
    "17-a-neural-network": ("Yes", 12),
    "18-rotation": ("B", 30),
    "19-ants": ("B", 10),
}
SLOW = {"04-premature-convergence", "11-rivals", "18-rotation", "19-ants"}


def last_moment(name):
    scenario = load_scenario(BUILT_IN / f"{name}.toml")
    return moments(lesson_of(scenario, SHOWABLE), scenario)[-1]


@pytest.mark.parametrize(
    "name",
    [pytest.param(path.stem, marks=pytest.mark.slow if path.stem in SLOW else ()) for path in lesson_titles(BUILT_IN)],
)
def test_the_point_holds(name):
    (step, scenario, until), (answer, runs) = last_moment(name), POINTS[name]
    question, seed = Question.of(scenario.problem, scenario.plans, until, step.verdict), scenario.plans[0].settings.seed
    (own,), others = evidence(question, range(seed, seed + 1)), np.array(evidence(question, range(500, 500 + runs)))
    assert verdict("success", [start("sphere").snapshot] * len(own), others).answer == answer
    assert {"A": own[0] > own[-1], "B": own[-1] > own[0], "Yes": own[0], "No": not own[0]}[answer]


def test_the_tours_start_alike():
    scenario = last_moment("08-tours").scenario
    first, second = (start(scenario.problem, **plan.settings.values()).snapshot for plan in scenario.plans)
    assert first.swarm.positions.tolist() == second.swarm.positions.tolist()


def test_runs_without_a_result_count_against_their_side():
    ends = [start("sphere").snapshot] * 2
    costs = np.array([[-np.inf, -1.0]] * 15 + [[-np.inf, -np.inf]] * 5)  # higher is better
    assert (verdict("best", ends, costs).answer, verdict("best", ends, costs[:, ::-1]).answer) == ("B", "A")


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
