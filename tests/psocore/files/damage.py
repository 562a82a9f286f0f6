"""Damages good input at random. The tests use a little of it, and tests/benchmarks/fuzz.py a lot."""

import re
from pathlib import Path

import numpy as np

from app.model.statement_draft import EXAMPLES, text_with
from psocore import InputError, Run, open_problem, settings_for
from psocore.core.kinds import all_options, natural_kind
from psocore.core.settings import all_settings
from psocore.experiments.definition import read_experiment
from psocore.experiments.values import parse_values
from psocore.files.knapsack import read_knapsack
from psocore.files.reader import document_of
from psocore.files.scenario import read_scenario
from psocore.files.text import decode
from psocore.files.workbook import read_sheet
from psocore.lessons.lesson import lesson_of
from psocore.lessons.script import moments
from psocore.problems.knapsack.problem import KnapsackProblem
from psocore.support.datafiles import RESOURCES, TSP_DATA
from tests.psocore.files.workbooks import packed, tables
from tests.psocore.problems.test_statement import ALIGNED, SPRING, VESSEL

SPLINTERS = [
    *"0123456789,;\t \n\n\"'[]{}#=:.-+eE()^*/\\", "nan", "inf", "-inf", "1e999", "1e-320", "1e99", "-1", "0", "9" * 30,
    "9" * 5000, "true", '"off"', '""', "[]", "[[]]", "{}", "1979-05-27", "é", "٣", "²", "\0", "\ufeff", "EOF\n", "//",
    "GEO", "EXPLICIT", "EUC_3D", "TOUR_SECTION\n", "DISPLAY_DATA_SECTION\n", "NA", "source", "kind", "preset", "seed",
    "columns", "method", "instance", "dim", "x1", "self", ">=", "==", "<", "x0", "all", "constraint", "drift",
    "s.t.", "where", "and", "in", "integer", "\\frac", "\\sum_", "...", "x_i", "min", "i",
]  # fmt: skip


def _solve(problem):
    if problem.dimensions < 200:
        assert Run(problem, settings_for(problem, seed=0, max_epochs=1, population=3)).finish().facts is not None


def _stated(text):
    """What is understood must be understood again when it is written out."""
    _solve(problem := open_problem("fun", text))
    again = open_problem("fun", text_with(problem, {}), dim=problem.dimensions)
    assert len(again.constraints) == len(problem.constraints) and again.whole.tolist() == problem.whole.tolist()


def _instance(text):
    document = document_of(Path("damaged"), decode(text.encode(errors="ignore")))
    if document.kind == "tour":
        assert sorted(tour := document.tour()) == list(range(len(tour)))
        return
    instance = document.instance()
    assert len(instance) and np.isfinite(getattr(instance, "layout", instance.points)).all()
    _solve(natural_kind(instance).open(instance, {}))


def _scenario(text):
    scenario = read_scenario(text)
    if lesson := lesson_of(scenario, ["inspector", "trails", "stability"]):
        moments(lesson, scenario)
    _solve(scenario.problem)


def _touched(text):
    scenario = read_scenario(text)
    settings, changes, touches = scenario.plans[0]
    if scenario.problem.dimensions < 200 and settings.population < 100:
        Run(scenario.problem, settings, changes=changes, touches=touches).seek(3)


def _with_touches(kind, source, *touches):
    events = "".join(f"[[touches]]\nepoch = {index % 3}\n{touch}\n" for index, touch in enumerate(touches))
    return (
        f'format = 2\n[problem]\nkind = "{kind}"\nsource = "{source}"\n[settings]\nseed = 1\npopulation = 4\n{events}'
    )


def _typed(text):
    name, _, typed = text.partition(" ")
    parameter = (all_options() | dict(all_settings())).get(name.removesuffix("s:"))
    if parameter is None:
        raise InputError("the damage is to the name")
    parse_values(parameter, typed) if name.endswith("s:") else parameter.parse(typed)


def _restricted(text):
    constraint, _, integer = text.rpartition("\n")
    _solve(open_problem("fun", "x^2 + y^2", constraint=constraint, integer=integer))


def _text(path):
    return path.read_text("utf-8")


READERS = {
    "tsplib": (
        _instance,
        [
            _text(TSP_DATA / "cities5.tsp"),
            "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n"
            "EDGE_WEIGHT_SECTION\n1 2\n3\n",
            "TYPE: TOUR\nDIMENSION: 3\nTOUR_SECTION\n1 3\n2\n-1\nEOF\n",
        ],
    ),
    "matrix": (_instance, ["3, 2 // objects (2 clusters)\n[\n0, 1;\n1.5, 2;\n2, 1\n]\n"]),
    "array": (
        _instance,
        [
            "p = np.array([(0, 1), # c\n (1.5, 2), (2, 1e1)])",
            "P=[1 2;3 4;...\n5 6]';",
            '[{"x": 1, "y": 2}, {"x": 3, "y": 4}]',
        ],
    ),
    "distances": (_instance, [",A,B,C\nA,0,1,2\nB,1,0,3\nC,2,3,0\n", "4\nA\nB 1\nC 2 3\nD 4 5 6\n", "4\n0 1 2 3\n"]),
    "arff": (_instance, ["@attribute u real\n@attribute v real\n@attribute c {a,b}\n@data\n1,2,a\n{0 3, 2 b}\n"]),
    "table": (
        _instance,
        [
            'Title\nid,x,y,class\n1,1.5,2,"a"\n2,3,4e1,b\n3,5,6,a\n4,0,1,b\n',
            "x;y\n1,5;2\n3;4,5\n",
            "lat,lon\n1,2\n30,170\n-5,-170\n",
            "1 2 0\n3 4 1\n5 6 0\n7 1 1\n2 2 0\n9 9 1\n",
        ],
    ),
    "workbook": (
        lambda xml: _instance(read_sheet(packed(xml), None).text.content),
        [tables(Notes=[["Read me"]], Places=[["town", "x", "y"], ["A", 1, 2.5], ["B", 3, 4], ["C", 7, 1]])],
    ),
    "numbers": (
        _typed,
        ["w 0,4", "max_seconds 1.000,5", "bounds -5,12 to 5,12; 0 to 1", "ws: 0 to 1 by 0,25", "populations: 5, 1e2"],
    ),
    "touches": (
        _touched,
        [
            _with_touches(
                "fun",
                "sphere",
                'do = "place"\nparticle = 1\nat = [1, 2]',
                'do = "bump"\naxes = [0, 1]\nat = [1, 2]\nradii = [1, 1]\nheight = -3',
                'do = "forbid"\naxes = [0, 1]\nat = [0, 0]\nradii = [1, 2]',
                'do = "scatter"\nparticles = [0, 3]',
            ),
            _with_touches(
                "tsp",
                "cities5",
                'do = "move-city"\ncity = 1\nat = [5, 6]',
                'do = "add-city"\nat = [7, 8]',
                'do = "remove-city"\ncity = 2',
            ),
            _with_touches(
                "cluster", "five", 'do = "add-points"\npoints = [[1, 2], [3, 4]]', 'do = "erase-points"\nrows = [0, 5]'
            ),
        ],
    ),
    "formula": (
        lambda text: _solve(open_problem("fun", text)),
        ["x^2 + 3*sin(y) - max(x1, 2e-1)/(1 + 2z²)", "f(x) = n + sum(|x_{i+1}| - √x[0])", "sphere", "x^2; (x-2)^2 + y"],
    ),
    "statement": (
        _stated,
        [SPRING, VESSEL, ALIGNED, *EXAMPLES.values(), "=LOG(A1;2)+POWER(B1;2,5)", "min x; x in {1..4}"],
    ),
    "roads": (
        _instance,
        ["from,to,km\nA,B,3\nA,C,4\nB,C,5\nA,D,1\nB,D,2\nC,D,7\n", "1 2 3\n1 3 4\n1 4 6\n2 3 5\n2 4 4\n3 4 2\n"],
    ),
    "constraints": (_restricted, ["x + y >= 1; 0 <= x*y <= 2\nx", "sum(x_i^2) == 3; |x1| < sqrt(z)\nx2, z"]),
    "knapsack": (
        lambda text: _solve(KnapsackProblem(read_knapsack(text, "damaged"))),
        [
            "3 10\n5 4\n6 5.5\n1 9\n1 1 0\n",
            "# sack\n2\n7\n3,4\n5,6\n",
            "id,name,weight,profit\n1,a,2,9\n2,b,4,8\ncapacity,10\n",
            "w = [2, 4,\n7]; values: 9 8 3\nW = 10",
        ],
    ),
    "lesson": (_scenario, [_text(path) for path in sorted((RESOURCES / "lessons").glob("1[2-6]*"))]),
    "scenario": (
        _scenario,
        [_text(Path(__file__).with_name("format-1.toml")), _text(RESOURCES / "lessons" / "03-inertia.toml")],
    ),
    "experiment": (
        read_experiment,
        [_text(RESOURCES / "experiments" / f"{name}.toml") for name in ("inertia", "rivals")],
    ),
}


def damaged(text, rng):
    pieces = re.findall(r'"[\w-]*"|[\w.]+|.', text, re.S)
    for _ in range(rng.integers(1, 4)):
        at, other = rng.integers(len(pieces) + 1, size=2)
        splinter = [SPLINTERS[rng.integers(len(SPLINTERS))]]
        pieces = [
            pieces[:at] + splinter + pieces[at:],
            pieces[:at] + splinter + pieces[at + 1 :],
            pieces[:at] + splinter + pieces[at + 1 :],
            pieces[:at] + pieces[other : other + 1] + pieces[at + 1 :],
            pieces[:at] + pieces[at + rng.integers(1, 9) :],
            pieces[:at] + pieces[other:],
        ][rng.integers(6)]
    return "".join(pieces)


def attempt(name, rng):
    """Whether the damaged text was accepted. Any error but our own escapes, with the text attached."""
    read, originals = READERS[name]
    text = damaged(originals[rng.integers(len(originals))], rng)
    try:
        read(text)
    except InputError:
        return False
    except Exception as error:
        error.add_note(repr(text[:1500]))
        raise
    return True
