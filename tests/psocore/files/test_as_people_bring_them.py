"""Files that once gave a plausible wrong answer. The right values come from brute force or algebra."""

import io
import math
import zipfile
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest

from psocore import InputError, open_problem
from psocore.files.reader import open_document
from tests.helpers import strict_json
from tests.psocore.files.workbooks import workbook

CASES = Path(__file__).with_name("cases")


@pytest.fixture
def saved(tmp_path):
    def save(content, name="mine.txt"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save


@pytest.mark.parametrize(
    ("name", "flags", "cities", "length", "said"),
    [
        ("distances.txt", [], 6, 102, "distances between 6 cities"),
        ("latlon.csv", [], 7, 2977.0, "--distances straight"),
        ("latlon.csv", ["--distances", "straight"], 7, 50.78, ""),
        ("first-row.txt", [], 5, 226.87, ""),
        ("matlab-rows.m", [], 10, 28151.28, ""),
        ("matlab-plain.m", [], 5, 219.59, ""),
        ("unit-square.tsp", [], 6, 0, "rounding"),
        ("unit-square.tsp", ["--distances", "straight"], 6, 1.0689, ""),
    ],
)
def test_tours(pso, name, flags, cities, length, said):
    _, out, err = pso(
        "-prob", "tsp", "-src", CASES / name, "--method", "memetic", "-k", 20, "--seed", 1, "--json", *flags
    )
    found = strict_json(out)
    assert (len(found["best"]), found["best_cost"]) == (cities, pytest.approx(length, rel=1e-4))
    assert said in err and ("--distances" in err) == (said in ("rounding", "--distances straight"))


@pytest.mark.parametrize(
    ("name", "shape", "classes"),
    [("class.arff", (12, 2), 3), ("prose-number.txt", (5, 3), 0), ("workbook.xlsx", (4, 2), 0)],
)
def test_points(name, shape, classes):
    found = open_document(CASES / name).instance()
    assert (found.points.shape, len(set(found.labels or ()))) == (shape, classes)


POINTS = [[100, 200], [300.5, -400], [5e3, 600]]


@pytest.mark.parametrize(
    "text",
    [
        "towns = [(100, 200),\n  (300.5, -400),\n  (5e3, 600)]",
        "[(100, 200), (300.5, -400), (5000, 600)]",
        "import numpy as np\n\npts = np.array([[100, 200],  # first (1)\n"
        " [300.5, -400], [5000., 600]], dtype=np.float32)",
        "array([[ 1.000e+02,  2.000e+02],\n       [ 3.005e+02, -4.000e+02],\n       [ 5.000e+03,  6.000e+02]])",
        "[[ 100.   200. ]\n [ 300.5 -400. ]\n [5000.   600. ]]",
        "[[ 100.\n 200. ]\n [ 300.5\n -400. ]\n [5000.\n 600. ]]",
        "Out[3]: [(np.float64(100.0), np.int64(200)), (np.float64(300.5), -400), (5000, 600)]",
        "[array([100, 200]), array([300.5, -400]), array([5000, 600])]",
        '{"points": [\n [\n 100,\n 200\n ],\n [\n 300.5,\n -400\n ],\n [\n 5000,\n 600\n ]\n]}',
        '[{"x": 100, "y": 200}, {"y": -400, "x": 300.5}, {"x": 5000, "y": 600}]',
        "{'Oslo': (100, 200), 'Rome': (300.5, -400), 'Bern': (5000, 600)}",
        '[("A 1", 100, 200), ("B", 300.5, -400), ("C", 5000, 600)]',
        '[("A", (100, 200)), ("B", (300.5, -400)), ("C", (5000, 600))]',
        "(100, 200), (300.5, -400), (5000, 600)",
        "double p[3][2] = {{100, 200}, {300.5f, -400}, {5000, 600}};",
        "x = [100, 300.5, 5000]\ny = [200, -400, 600]",
        "x = [100 300.5 5000]; y = [200 -400 600];",
        "x = [100 300.5 5000], y = [200 -400 600]",
        "x = [100 300.5 5000] y = [200 -400 600]",
        '{"x": [100, 300.5, 5000], "y": [200, -400, 600]}',
        "P = [100 300.5 5000; 200 -400 600]';",
        "% cities\nP=[100 200;300.5 -400;... % more\n 5000 600];\nplot(P(:,1), P(:,2))",
        "P = [100 ...\n 200\n300.5 -400\n5000 600]",
        "P = [100, 200; 300.5, -400; 5000, 600]",
        "n = 3;\nP = [\n100 200\n300.5 -400\n5000 600\n];",
        "100 200;300.5 -400;...\n5000 600",
        "100 200;300.5 -400;5000 600",
        "100,200;300.5,-400;5000,600",
        "P =\n\n   100   200\n 300.5  -400\n  5000   600\n",
        "Survey\n2020\nby the class (3)\n\n100,200\n300.5,-400\n5000,600\nSee page\n7\n",
        "@RELATION r\n@ATTRIBUTE 'a b' NUMERIC\n@attribute c real\n@attribute k {0,1}\n@DATA\n% no\n100, 200,0\n"
        "{0 300.5, 1 -400, 2 1}\n5000,600,1\n",
    ],
)
def test_however_it_was_pasted_the_points_are_the_same(saved, text):
    assert open_document(saved(text)).instance().points.tolist() == POINTS


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("array([[1, 2],\n [3, 4],\n ...,\n [5, 6]])", "line 3: .*shortened"),
        ("[[1, 2],\n [3, 4, 5]]", "line 2: expected 2 values"),
        ("[[1, 2],\n [3, four]]", "line 2: 'four' is not a number"),
        ("np.array([1, 2, 3, 4]).reshape(2, 2)", "reshaped"),
        ("P = [1 2; 3 4 - 5]", "'-' is not a number"),
        ("A B C\nA 0 1 2\nB 1 0 3\nC 2 4 0", "asymmetric: B to C is 3, but the way back is 4"),
    ],
)
def test_what_cannot_be_read_rightly_is_refused(saved, text, words):
    with pytest.raises(InputError, match=words):
        open_document(saved(text)).instance()


def test_spaces_taken_for_thousands_are_said(saved):
    assert "thousands" in open_document(saved("x;y\n100 200;3\n4;5\n")).instance().notes[0]


MATRIX = [[0, 12, 31, 24.5], [12, 0, 22, 35], [31, 22, 0, 14], [24.5, 35, 14, 0]]
PARTS = {
    "full": lambda i, j: True, "lower": lambda i, j: j < i, "upper": lambda i, j: j > i,
    "lower with diagonal": lambda i, j: j <= i, "upper with diagonal": lambda i, j: j >= i,
    "no diagonal": lambda i, j: i != j,
}  # fmt: skip


@pytest.mark.parametrize("delimiter", [",", "\t", " ", ";"])
@pytest.mark.parametrize("part", PARTS)
@pytest.mark.parametrize("names", [["Oslo", "Rome", "Bern", "Kyiv"], ["1", "2", "3", "4"]], ids=["words", "numbers"])
@pytest.mark.parametrize(("top", "side"), [(0, 0), (1, 0), (0, 1), (1, 1)])
def test_every_layout_of_a_distance_matrix(saved, delimiter, part, names, top, side):
    blank = "-" if delimiter == " " and part == "no diagonal" else ""
    rows = [[names[i]] * side + [str(MATRIX[i][j]) if PARTS[part](i, j) else blank for j in range(4)] for i in range(4)]
    text = "\n".join(delimiter.join(row) for row in [[""] * side + names] * top + rows)
    found = open_document(saved(text.replace(".", ",") if delimiter == ";" else text)).instance()
    assert found.matrix.tolist() == MATRIX
    assert found.names == tuple(names) or not (top or side) or names[0] == "1"


def test_a_matrix_may_be_pasted_and_columns_make_it_points(saved):
    path = saved(f"d = {MATRIX}")
    assert open_problem(None, path).instance.matrix.tolist() == MATRIX
    assert open_problem(None, path, columns=["1-4"]).points.tolist() == MATRIX


def test_a_tour_across_the_date_line(saved):
    places = [(-170, 10), (175, -20), (-179, 30), (160, 5), (-150, -12)]
    problem = open_problem("tsp", saved("Lng,people,LAT\n" + "".join(f"{x},{7.5 * y},{y}\n" for x, y in places)))
    assert problem.instance.layout.tolist() == [[x % 360, y] for x, y in places]

    def on_the_globe(place):
        east, north = np.radians(place)
        return np.array([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])

    for tour in permutations(range(5)):
        arcs = [
            math.acos(on_the_globe(places[a]) @ on_the_globe(places[b]))
            for a, b in zip(tour, np.roll(tour, 1), strict=True)
        ]
        assert problem.length(np.array(tour)) == pytest.approx(6371 * sum(arcs))


SHEETS = {"Notes": [["Read me"]], "Old": [["x", "y"], *POINTS], "New": [[1, 2.5], [3, 4], [7, 1]]}


def test_a_workbook_says_which_sheet_was_read_and_lets_one_choose(saved, pso):
    path = saved(workbook(**SHEETS), "book.ods")
    first, chosen = (strict_json(pso("inspect", path, "--json", *flags)[1]) for flags in ([], ["--sheet", "new"]))
    assert (first["points"], chosen["points"]) == (POINTS, SHEETS["New"])
    assert first["notes"] == ["Read the sheet Old, not Notes, New."]
    assert "did you mean New" in pso("inspect", path, "--sheet", "Neww")[2]


def test_a_tiny_workbook_cannot_stand_for_a_huge_sheet(saved):
    with zipfile.ZipFile(CASES / "workbook.xlsx") as small, zipfile.ZipFile(content := io.BytesIO(), "w") as huge:
        for name in small.namelist():
            huge.writestr(name, small.read(name).replace(b'r="B3"', b'r="XFD1048576"'))
    with pytest.raises(InputError, match="too many cells"):
        open_document(saved(content.getvalue()))


@pytest.mark.parametrize(
    ("text", "length"),
    [
        ("4\n0 1 2 3\n", 14),
        ("4\n0\n2\n1\n3\n", 18),
        ("1 3 2 4 1", 18),
        ("[0, 1, 3, 2]", 16),
        ("4 4\n0 1 3\n1 2 4\n2 3 3\n3 0 4", 14),
    ],
)
def test_a_tour_as_a_plain_list(saved, pso, text, length):
    assert strict_json(pso("inspect", CASES / "box.tsp", "--tour", saved(text), "--json")[1])["tour_length"] == length


def test_the_classic_folders_are_searched_last(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("tsp_data").mkdir()
    for name in ("mine.tsp", "cities5.tsp"):
        Path("tsp_data", name).write_bytes((CASES / "box.tsp").read_bytes())
    assert [open_problem("tsp", name).dimensions for name in ("mine.tsp", "cities5.tsp")] == [4, 5]
