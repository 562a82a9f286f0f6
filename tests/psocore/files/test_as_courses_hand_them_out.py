"""Knapsacks, roads and tables in the layouts of course repositories. The right values come from brute force."""

import io
import zipfile

import numpy as np
import pytest

from psocore import InputError, open_problem
from psocore.files.scenario import read_scenario
from tests.helpers import start, strict_json
from tests.psocore.files.workbooks import workbook

ROADS = "A,B,3\nA,C,4\nA,D,6\nB,C,5\nB,D,4\nC,D,2\n"


@pytest.fixture
def saved(tmp_path):
    def save(content, name="file.txt"):
        (path := tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return str(path)

    return save


@pytest.mark.parametrize(
    ("text", "is_guessed"),
    [
        ("3 10\n# weight value\n2 9\n4 8\n7 3\n", False),
        ("# n, max weight; then value and weight\n3 10\n9 2\n8 4\n3 7\n", False),
        ("10 3\n9 2\n8 4\n3 7\n", True),
        ("3 10\n9 2\n8 4\n3 7\n17\n", True),
        ("3\n1 9 2\n2 8 4\n3 3 7\n10\n", True),
        ("10\n9 2\n8 4\n3 7\n", True),
        ("3\n10\n9 8 3\n2 4 7\n", True),
        ("id,weight,profit\n1,2,9\n2,4,8\n3,7,3\ncapacity,10\n", False),
        ("Capacity: 10 kg\nItem;Weight (kg);Value ($)\nrope;2,0;9\nlamp;4;8\nbig tent;7;3\nTotal;13;20\n", False),
        ("capacity 10\nname weight value\nrope 2 9\nlamp 4 8\nbig tent 7 3\noptimum 17\n", False),
        ("knapPI_1\nn 3\nc 10\nz 17\ntime 0.00\n1,9,2,1\n2,8,4,1\n3,3,7,0\n-----\n", True),
        ("capacity: 10\nweights: 2 4 7\nvalues: 9 8 3\n", False),
        ("val = [9, 8, 3]; wt = [2,4,7]; W = 10", False),
        ('{"weights": [2, 4,\n 7], "profits": [9, 8, 3],\n "capacity": 10}', False),
        ("Weight,2,4,7\nValue,9,8,3\nCapacity,10,,\n", False),
    ],
)
def test_the_layouts_of_a_knapsack(saved, text, is_guessed):
    problem = open_problem("knapsack", saved(text))
    items = problem.items
    assert (items.values.tolist(), items.weights.tolist(), items.capacity) == ([9, 8, 3], [2, 4, 7], 10)
    assert problem.optimum.cost == 17 and (problem.alternative() is not None) == is_guessed == bool(problem.notes)


@pytest.mark.parametrize("flags", [["--swapped"], ["--columns", "weight,value"], ["--columns", "2,1"]])
def test_an_assumed_order_is_a_warning_and_the_other_can_be_chosen(pso, saved, flags):
    words = "-src", saved("3 10\n2 9\n4 8\n7 3\n", "a.kp"), "-k", 9, "--json"
    assumed, chosen = strict_json(pso(*words)[1]), strict_json(pso(*words, *flags)[1])
    assert assumed["optimum"] == 7 and "values were taken to come first" in assumed["warnings"][0]
    assert (chosen["optimum"], chosen["warnings"]) == (17, [])


@pytest.mark.parametrize("name", ["table.csv", "table.ods"])
def test_a_table_with_names_needs_a_capacity(pso, saved, name, tmp_path):
    rows = [["name", "weight", "value"], ["rope", 2, 9], ["lamp", 4, 8], ["tent", 7, 3]]
    path = saved(workbook(Items=rows) if "ods" in name else "\n".join(",".join(map(str, row)) for row in rows), name)
    assert "--capacity" in pso("-prob", "knapsack", "-src", path)[2]
    found = strict_json(
        pso("-src", path, "--capacity", 10, "-k", 20, "--json", "--save-scenario", tmp_path / "s.toml")[1]
    )
    assert (found["best_cost"], found["item_names"]) == (17, ["rope", "lamp"])
    assert strict_json(pso("run", tmp_path / "s.toml", "--json")[1]) == found


def test_lists_can_be_pasted_in_place_of_a_file():
    assert open_problem(None, "weights = [2, 4, 7], values = [9, 8, 3], capacity = 10").optimum.cost == 17


def test_far_too_many_items_are_refused_before_any_is_read(saved, monkeypatch):
    monkeypatch.setattr("psocore.files.knapsack.lines_of", None)
    with pytest.raises(InputError, match="too many items"):
        open_problem("knapsack", saved("2000000 10\n" + "1 2\n" * 2_000_000))


@pytest.mark.parametrize(
    "text",
    [
        ROADS,
        "from;to;km\n" + ROADS.replace(",", ";") + "B;A;3\n",
        ROADS.translate(str.maketrans("ABCD,", "1234 ")),
    ],
)
def test_a_list_of_roads(saved, text):
    assert start(saved(text), max_epochs=9).finish().best_cost == 13


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ROADS.replace("B,D,4\n", ""), "no distance from B to D"),
        (ROADS + "D,B,9\n", "asymmetric"),
        (",A,B,C,D\nA,0,3,4,6\nB,3,0,5,-1\nC,4,5,0,2\nD,6,-1,2,0\n", "no distance from B to D"),
        ("0 3 4 6\n3 0 5 inf\n4 5 0 2\n6 inf 2 0\n", "no distance from city 2 to city 4"),
    ],
)
def test_a_missing_road_is_refused_by_name(saved, text, words):
    with pytest.raises(InputError, match=words):
        open_problem("tsp", saved(text))


def test_x_goes_across_wherever_its_column_stands_but_older_files_stay_as_they_were(saved, tmp_path):
    path = saved("town,y,x\nA,0,0\nB,0,40\nC,30,40\nD,30,0\n", "towns.csv")
    assert open_problem("tsp", path).instance.points[1].tolist() == [40, 0]
    old = read_scenario('format = 2\n[problem]\nkind = "tsp"\nsource = "towns.csv"\n', tmp_path)
    assert old.problem.instance.points[1].tolist() == [0, 40]


def test_a_column_that_outweighs_the_others_is_pointed_out():
    points = np.random.default_rng(0).random((30, 3))
    problem = open_problem("cluster", points * [1, 100, 1])
    assert "x2 spreads" in problem.notes[0] and not open_problem("cluster", points).notes
    assert not problem.with_options(**dict([problem.alternative()[1:]])).notes


def xlsx(*sheets, state="visible"):
    """The first of the sheets has that state."""
    main, office = (
        "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
        "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
    )
    listed = "".join(
        f'<sheet name="S{n}" sheetId="{n + 1}" state="{"visible" if n else state}" r:id="r{n}"/>'
        for n in range(len(sheets))
    )
    links = "".join(
        f'<Relationship Id="r{n}" Type="{office}/worksheet" Target="worksheets/s{n}.xml"/>' for n in range(len(sheets))
    )
    book = f'<Relationship Id="w" Type="{office}/officeDocument" Target="xl/workbook.xml"/>'
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr(
            "_rels/.rels",
            f"<Relationships>{book}</Relationships>",
        )
        archive.writestr(
            "xl/workbook.xml", f'<workbook xmlns="{main}" xmlns:r="{office}"><sheets>{listed}</sheets></workbook>'
        )
        archive.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        for n, rows in enumerate(sheets):
            archive.writestr(f"xl/worksheets/s{n}.xml", f"<worksheet><sheetData>{rows}</sheetData></worksheet>")
    return content.getvalue()


def rows(first):
    return "".join(
        f'<row r="{n}"><c r="A{n}"><v>{first * n}</v></c><c r="B{n}"><v>{n * n}</v></c></row>' for n in (1, 2, 3)
    )


def test_a_hidden_sheet_is_passed_over_except_by_older_files(saved, tmp_path):
    path = saved(xlsx(rows(7), rows(5), state="hidden"), "book.xlsx")
    old = read_scenario('format = 2\n[problem]\nkind = "tsp"\nsource = "book.xlsx"\n', tmp_path)
    assert (open_problem("tsp", path).instance.points[0, 0], old.problem.instance.points[0, 0]) == (5, 7)


def test_a_formatted_cell_without_a_value_does_not_count(saved):
    far = '<row r="1048576"><c r="Z1048576" s="1"/><c r="AA1048576" s="1"></c></row>'
    assert open_problem("tsp", saved(xlsx(rows(7) + far), "book.xlsx")).dimensions == 3


@pytest.mark.parametrize(
    ("text", "words"), [("y,x\n2,1\n0.5,-3\n", ""), ("1,2\n#DIV/0!,0.5\n3,3\n", "missing values, on line 2")]
)
def test_start_positions_are_read_like_any_table(pso, saved, text, words):
    _, out, err = pso("-src", "sphere", "--x0", saved(text), "-k", 0, "--json")
    assert words in err and (words or strict_json(out)["best"] == [1, 2])


@pytest.mark.parametrize("first", ["rope,,9", "rope,#DIV/0!,9", "ro\tpe,2,9"])
def test_a_damaged_first_item_is_not_dropped(saved, first):
    with pytest.raises(InputError, match="line 2"):
        open_problem("knapsack", saved(f"item,weight,value\n{first}\nlamp,4,8\ntent,7,3\ncapacity,10\n"))


def test_a_damaged_last_item_is_named(saved):
    assert "Line 4" in open_problem("knapsack", saved("weight,value\n4,8\n7,3\nrope,9\ncapacity,10\n")).notes[0]


def test_a_damaged_first_particle_is_not_taken_for_a_header(pso, saved):
    status, _, err = pso("-src", "x^2 + y", "--x0", saved("about 3,1.5\n0.5,2\n4,-1\n", "x0.csv"), "-k", 1)
    assert status == 2 and "about 3" in err
