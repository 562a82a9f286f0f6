"""A problem stated as a sheet states it. The right values come from algebra or from the literature."""

import math
import random

import numpy as np
import pytest

from psocore import InputError, Run, open_problem, settings_for
from psocore.files.scenario import Scenario, read_scenario, write_scenario
from psocore.problems.functions.statement.writing import ranges_of, text_of
from tests.helpers import start, strict_json

SPRING = """Minimize f(d,D,N) = (N+2) D d^2
subject to
g1(x) = 1 - D^3 N/(71785 d^4) <= 0
g2(x) = (4D^2 - dD)/(12566(D d^3 - d^4)) + 1/(5108 d^2) - 1 <= 0
g3: 1 - 140.45 d/(D^2 N) <= 0
(D+d)/1.5 - 1 <= 0
0.05 <= d <= 2, 0.25 <= D <= 1.3, 2 <= N <= 15"""
VESSEL = """min 0.6224x1x3x4 + 1.7781x2x3² + 3.1661x1²x4 + 19.84x1²x3
s.t.
1) −x1 + 0.0193x3 ≤ 0
2) −x2 + 0.00954x3 ≤ 0
3) −πx3²x4 − (4/3)πx3³ + 1,296,000 ≤ 0
0 ≤ x_i ≤ 99, i = 1, 2
10 ≤ x_i ≤ 200, i = 3, 4"""
ALIGNED = r"""\begin{aligned} \min_{x} \quad & \sum_{i=1}^{4} (x_i-i)^2 \\
\text{s.t.} \quad & 0 \le x_i \le 3, \; i=1,\ldots,4 \end{aligned}"""


def solved(source, epochs=600, **options):
    problem = open_problem(None, source, **options)
    return Run(problem, settings_for(problem, seed=1, max_epochs=epochs)).finish()


@pytest.mark.parametrize(
    ("source", "options", "best"),
    [
        ("5x+4y", {"maximise": True, "constraint": "0<=x<=3; 0<=y<=8"}, 47),
        ("x^2", {"constraint": "x >= 10"}, 100),
        ("f(d,D) = (d-1)^2 + (D-3)^2", {}, 0),
        ("sum(x_i)", {"dim": 3, "constraint": "x >= 1"}, 3),
        ("sum(x_i)", {"dim": 3, "constraint": "x_i >= 1"}, 3),
        ("sphere", {"dim": 4, "constraint": "x >= 1"}, 4),
        ("sum(x_i^2)", {"dim": 8, "bounds": (0, 10), "constraint": "sum(x_i) == 10"}, 12.5),
        ("x+y", {"bounds": (0.0001, 0.01), "constraint": "x*y == 0.000025"}, 0.01),
        ("x+y", {"bounds": (1e4, 1e7), "constraint": "x*y == 1e12"}, 2e6),
        ("x+y", {"maximise": True, "integer": "all", "bounds": (0, 10), "constraint": "x+y < 7"}, 6),
        ("max x s.t. 0 < x < 7, x integer", {}, 6),
        ("max x + 2y s.t. 0.1x + 0.2y <= 0.3, x, y >= 0 and integer", {}, 3),
        *(("x^2+y^2", {"constraint": text}, 2) for text in ("x, y >= 1", "x>=1 and y>=1", "1 <= x, y <= 4")),
        ("x^2+y^2", {"constraint": "x>=1, y>=2"}, 5),
        *(("x^2+y^2", {"constraint": text}, 4.5) for text in ("g(x,y) = x+y-3 >= 0", "x+y ⩾ 3", r"x+y \geq 3")),
        ("Maximise Z = 5x + 4y subject to 6x + 4y <= 24, x + 2y <= 6, x, y >= 0", {}, 21),
        ("5x + 4y", {"maximise": True, "constraint": "6x + 4y <= 2400; x + 2y <= 600; x >= 0; y >= 0"}, 2100),
        ("minimize 2x+3y such that x+y>=100, x>=0, y>=0", {}, 200),
        ("min f(x) = x1^2 + x2^2\ns.t. x1 + x2 >= 1\n -x1 <= 3", {}, 0.5),
        ("max 3x1+4x2+2x3 s.t. 2x1+3x2+x3<=4, x ∈ {0,1}", {}, 6),
        ("max a + b s.t. a <= 2.5, b <= 1.5, b, a integer", {}, 3),
        ("min x+y; x and y between 1 and 3", {}, 2),
        ("min a*x^2 + b where b = a + 1, a = 2", {}, 3),
        ("min 2πr^2 + 2πrh s.t. πr^2h = V, r in [1, 20], h in [1, 20] where V = 1000", {}, 553.58),
        ("min x^2 + y^2 s.t. g(x, y) >= 0 where g(x, y) = x + y - 3", {}, 4.5),
        (ALIGNED, {}, 1),
        ("minimise x^2 + y^2 on [2, 5]", {}, 8),
    ],
)
@pytest.mark.slow
def test_the_right_value(source, options, best):
    end = solved(source, **options)
    assert end.best_cost == pytest.approx(best, rel=2e-3, abs=1e-6) and "bounds" not in end.doubts


@pytest.mark.slow
@pytest.mark.parametrize(("source", "best"), [(SPRING, 0.012665), (VESSEL, 5885.33)], ids=["spring", "vessel"])
def test_designs_from_the_textbooks(source, best):
    assert solved(source, 3000).best_cost == pytest.approx(best, rel=1e-3)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (r"\frac{x^{2}}{3} + \sin^{2}\left(y\right)", 4 / 3 + math.sin(3) ** 2),
        (r"\sqrt[3]{x} \cdot \log_{2} y + e^{-\frac{x}{2}}", 2 ** (1 / 3) * math.log2(3) + math.exp(-1)),
        ("sin^2(x) + cos 2πy + sin x cos y", math.sin(2) ** 2 + 1 + math.sin(2) * math.cos(3)),
        ("tan^-1(x) + sin²y", math.atan(2) + math.sin(3) ** 2),
        ("[x+1][y-2]", 3),
        ("log(x,2) + log_3(y)", 2),
        ("=SIN(PI()*x/4) + LOG(50*x) + POWER(y;0,5)", 3 + 3**0.5),
        ("f(r,h) = 2πrh", 12 * math.pi),
        ("𝑥² ∗ 𝑦", 12),
        ("Σ(x_i-1)²", 5),
        (r"\sum_{j=1}^{n-1} x_j + \prod_{i=2}^{2} x_i", 5),
    ],
)
def test_spellings(text, value):
    assert open_problem("fun", text, dim=2).values(np.array([[2.0, 3.0]]))[0] == pytest.approx(value)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("f(x) = x2 - 6x", "write x^2"),
        ("3x2 + 6x", "write x^2"),
        ("r2 + r", "write r^2"),
        ("e^2x - 2x", "(e^2)·x. If you mean e^(2·x)"),
        ("x/2π", "(x/2)·π. If you mean x/(2·π)"),
        ("x^1/2", "If you mean x^(1/2)"),
        ("min x s.t. x > 0", "read as ≤ and ≥"),
        ("min x s.t. x >= 1,200", "thousands"),
        ("(x-20)^2 + (y-30)^2", "rests on the assumed bounds x = 5, y = 5"),
        ("min x s.t. x^2 >= 400", "was assumed, and may be too narrow"),
        ("x^2; (x-30)^2", "rests on the assumed bound x = 5"),
    ],
)
def test_every_guess_is_among_the_warnings(pso, source, words):
    assert words in " ".join(strict_json(pso("-src", source, "-k", 60, "--seed", 1, "--json")[1])["warnings"])


@pytest.mark.parametrize("source", ["x^2 y + e^x sin(y) + x^2/3", "4/3 πx^3 + sin(x)/x", "(Kp-1)^2 + Ki^2"])
def test_what_is_clear_gets_no_warning(source):
    assert not open_problem("fun", source).notes


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("f(a,a) = a", "a is named twice"),
        ("x2 + y2", r"write y\^2"),
        ("a*x^2", "give it a range or a value"),
        ("min x s.t. x >= 4, x <= 2", "at least 4 and also at most 2"),
        ("min x s.t. x <= 1,5", "decimals with a point"),
        ("min x s.t. x in {1, 2, 5}", "without gaps"),
        ("x + y <= 3", "Begin with what to minimise"),
        ("min a + x where a = b, b = a", "need each other"),
        (r"\frac{x}", "lacks an argument"),
        ("x; y; x + y", "one formula or two"),
    ],
)
def test_what_cannot_be_read_is_refused(source, words):
    with pytest.raises(InputError, match=words):
        open_problem("fun", source)


def test_the_report_and_its_json_read_back_alike_with_the_user_s_names(pso, tmp_path):
    words = "-src", "max Kp - T_i^2 s.t. Kp + T_i <= 9, 0 <= Kp <= 4, T_i >= 1", "-k", 80, "--seed", 1, "-steps", 0
    reading = strict_json(pso(*words, "--json")[1])["reading"]
    assert reading["objectives"] == [{"aim": "maximise", "formula": "Kp − T_i²"}]
    assert [(each["name"], each["low"], each["high"]) for each in reading["variables"]] == [("Kp", 0, 4), ("T_i", 1, 9)]
    report = pso(*words, "--out", tmp_path / "best.csv")[1]
    for said in ("maximise Kp − T_i²", "Kp from 0 to 4", *reading["constraints"], "Kp = 4, T_i = 1"):
        assert said in report
    assert (tmp_path / "best.csv").read_text().startswith("Kp,T_i,value")


def test_the_true_miss_of_an_equality_is_reported_and_its_tolerance_can_be_set(pso):
    words = "-src", "min x + y s.t. x*y = 0.000025, x, y in [0.0001, 0.01]", "-k", 200, "--seed", 1, "--json"
    found, loose = (strict_json(pso(*words, *more)[1]) for more in ([], ["--equality-tolerance", 1e-4]))
    assert found["equality_miss"] == pytest.approx(abs(math.prod(found["best"]) - 0.000025), abs=1e-15)
    assert loose["best_cost"] == pytest.approx(0.0002) and loose["equality_miss"] > 2e-5 > found["equality_tolerance"]


@pytest.mark.parametrize(
    ("source", "options", "sign"),
    [
        ("x^2; (x-3)^2", {"constraint": "x >= 1"}, 1),
        ("x^2; (x-3)^2", {"constraint": "x >= 1", "integer": "x"}, 1),
        ("-x^2; -(x-3)^2", {"constraint": "x >= 1", "maximise": True}, -1),
        ("min x^2\nmin (x-3)^2\nsubject to x^3 >= 1, y = 2x, y in [0, 8]", {}, 1),
    ],
)
def test_a_front_under_constraints(source, options, sign):
    facts = {each.key: each.value for each in solved(source, 60, **options).facts}
    x = np.array(facts["front_positions"])[:, 0]
    assert 1 <= x.min() < 1.15 and 2.85 < x.max() < 3.15
    assert np.array(facts["front"]) == pytest.approx(sign * np.column_stack([x**2, (x - 3) ** 2]))


def test_a_shift_for_each_variable(pso):
    found = strict_json(pso("-src", "sphere", "--shift", "1,-2", "-k", 99, "--seed", 1, "--json")[1])
    assert found["best"] == pytest.approx([1, -2], abs=1e-3)
    assert "read as 1.2" in strict_json(pso("-src", "sphere", "--shift", "1,2", "-k", 0, "--json")[1])["warnings"][0]
    assert "one for each of the 2" in pso("-src", "sphere", "--shift", "1;2;3")[2]


@pytest.mark.parametrize(
    ("table", "point", "value", "violation"),
    [
        ('source = "f(d,D) = (d-1)^2 + (D-3)^2"', [2, 0], 2, 0),
        ('source = "(X-1)^2 + x + D"', [2], 4, 0),
        ('source = "Σ(x_i)^2"', [1, 2], 9, 0),
        ('source = "5x+4y"\nconstraint = "0<=y<=8"', [0, -1], -4, 1),
        ('source = "sum(x_i)"\ndim = 3\nconstraint = "x >= 1; sum(x) <= 9"', [1, -5, -5], -9, 0),
        ('source = "x+y"\ninteger = "all"\nconstraint = "x+y < 7"', [3, 4], 7, 0),
        ('source = "x+y"\nbounds = [0.0001, 0.01]\nconstraint = "x*y == 0.000025"', [1e-4, 1e-4], 2e-4, 0),
    ],
)
def test_an_older_file_keeps_its_reading_even_when_it_is_saved_again(table, point, value, violation):
    old = read_scenario(f'format = 2\n[problem]\nkind = "fun"\n{table}\n')
    for scenario in (old, read_scenario(write_scenario(old))):
        problem, points = scenario.problem, np.array([point], float)
        assert (problem.values(points)[0], problem.misses(points).violations()[0]) == pytest.approx((value, violation))
        assert problem.high.max() <= 5.5 and scenario.plans[0].settings.rule == "inertia"


def test_a_statement_is_saved_and_replayed():
    run = start(SPRING, max_epochs=20)
    again = read_scenario(write_scenario(Scenario(run.problem, [run.plan])))
    assert Run(again.problem, again.plans[0].settings).finish().best_cost == run.finish().best_cost


class Speller:
    """Prints an expression tree in one spelling. The tree is a name, a number, or an operation with its operands."""

    def __init__(self, style):
        self.style = style

    def __call__(self, tree):
        if not isinstance(tree, tuple):
            name = str(tree)
            subscripts = {
                "latex": f"x_{{{name[1:]}}}",
                "print": "x" + "₀₁₂₃"[int(name[1:] or 0) if name[0] == "x" else 0],
            }
            return subscripts.get(self.style, name) if name[0] == "x" and name[1:] else name
        a, b = (self(each) for each in (tree[1], tree[-1]))
        forms = {
            "+": {"": f"({a} + {b})", "latex": rf"\left({a} + {b}\right)", "print": f"[{a} + {b}]"},
            "-": {"": f"({a} - {b})", "print": f"({a} − {b})"},
            "*": {"": f"({a}*{b})", "latex": rf"({a} \cdot {b})", "print": f"(({a})({b}))", "matlab": f"({a} .* {b})"},
            "/": {"": f"({a}/(9 + abs({b})))", "latex": rf"\frac{{{a}}}{{9 + \left|{b}\right|}}"},
            "square": {"": f"({a}^2)", "python": f"({a}**2)", "latex": f"({{{a}}}^{{2}})", "print": f"({a}²)"},
            "sin": {"": f"sin({a})", "python": f"np.sin({a})", "latex": rf"\sin\left({a}\right)", "sheet": f"SIN({a})"},
        }[tree[0]]
        return forms.get(self.style, forms[""])

    def sign(self, sign):
        spelled = {"latex": {"<=": r"\leq", ">=": r"\ge"}, "print": {"<=": "≤", ">=": "⩾"}, "python": {"=": "=="}}
        return spelled.get(self.style, {}).get(sign, sign)


def worked_out(tree, values):
    if not isinstance(tree, tuple):
        return values.get(tree, tree)
    a, b = (worked_out(each, values) for each in (tree[1], tree[-1]))
    return {"+": a + b, "-": a - b, "*": a * b, "/": a / (9 + abs(b)), "square": a * a, "sin": math.sin(a)}[tree[0]]


def random_tree(rng, names, depth):
    if not depth:
        return rng.choice([*names, *names, 2, 0.5])
    operation = rng.choice(["+", "-", "*", "/", "square", "sin"])
    return operation, *(random_tree(rng, names, rng.randrange(depth)) for _ in range(1 + (len(operation) == 1)))


@pytest.mark.parametrize("style", ["plain", "python", "matlab", "latex", "print", "sheet"])
@pytest.mark.slow
def test_random_statements_read_back_the_same_in_every_spelling(style):
    rng, spell = random.Random(style), Speller(style)
    for _ in range(30):
        names = rng.choice([["x", "y"], ["x1", "x2", "x3"], ["d", "D", "N"], ["Kp", "r", "tau"]])
        objective, *sides = (("+", random_tree(rng, names, 3), ("square", name)) for name in names)
        signs, aim = rng.choices(["<=", ">=", "="], k=len(sides)), rng.choice(["min", "Minimise", "max", "MAXIMIZE"])
        ends, whole = [(rng.randint(-9, 0), rng.randint(1, 90)) for _ in names], rng.choice([None, *names])
        parts = [f"{spell(side)} {spell.sign(sign)} 1" for side, sign in zip(sides, signs, strict=True)]
        for name, (low, high) in zip(map(spell, names), ends, strict=True):
            below, above = spell.sign("<="), spell.sign(">=")
            forms = (
                f"{low} {below} {name} {below} {high}",
                f"{high} {above} {name} {above} {low}",
                f"{name} in [{low}, {high}]",
            )
            parts.append(rng.choice(forms))
        parts += [f"{spell(whole)} integer"] if whole else []
        head = rng.choice(["", "Z = ", f"f({', '.join(map(spell, names))}) = "])
        joint, keyword = rng.choice([", ", "; ", "\n", " and "]), rng.choice([" subject to ", "\ns.t. ", "; ", "\n"])
        text = f"{aim} {head}{spell(objective)}{keyword}{joint.join(parts)}"

        first = open_problem("fun", text)
        for problem in (first, open_problem("fun", text_of(first.statement, ranges_of(first.statement)))):
            point = np.array([[rng.randint(0, 1) if name == whole else rng.random() for name in names]])
            values = dict(zip(names, point[0], strict=True))
            assert (list(problem.axes), problem.statement.ends.T.tolist()) == (names, list(map(list, ends))), text
            assert problem.whole.tolist() == [name == whole for name in names], text
            assert problem.costs(point)[0] == pytest.approx(
                worked_out(objective, values) * (-1) ** ("x" in aim.lower())
            )
            margins = [
                (worked_out(side, values) - 1) * (-1) ** (sign == "<=") for side, sign in zip(sides, signs, strict=True)
            ]
            assert [each[0] for _, each in problem.margins(point)] == pytest.approx(margins, abs=1e-9), text


def test_a_constraint_may_be_named_without_brackets():
    named = open_problem("fun", SPRING.replace("g1(x) =", "g1 =").replace("g2(x) =", "g2 ="))
    point = np.array([[0.06, 0.5, 9.0]])
    assert named.axes == ("d", "D", "N")
    assert [each[0] for _, each in named.margins(point)] == [
        each[0] for _, each in open_problem("fun", SPRING).margins(point)
    ]


def test_a_variable_may_come_in_multiples():
    end = start(
        open_problem("fun", "min f(T) = (T - 1.3)^2; 0.1 <= T <= 4; T is a multiple of 0.25"), max_epochs=30
    ).finish()
    assert end.problem.statement.ends.tolist() == [[1], [16]]
    assert {fact.key: fact.value for fact in end.facts}["defined"] == {"T": 1.25}
