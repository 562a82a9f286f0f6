import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from psocore import InputError, open_problem
from psocore.files.tsplib import read_tour, read_tsplib, write_tour, write_tsplib

HEAD = "NAME: t\nTYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\n"
GOOD = HEAD + "NODE_COORD_SECTION\n1 0 0\n2 30 0\n3 0 40\nEOF\n"
LAYOUTS = {
    "FULL_MATRIX": "0 1 2 3 1 0 4 5 2 4 0 6 3 5 6 0",
    "UPPER_ROW": "1 2 3 4 5 6",
    "LOWER_COL": "1 2 3 4 5 6",
    "LOWER_ROW": "1 2 4 3 5 6",
    "UPPER_COL": "1 2 4 3 5 6",
    "UPPER_DIAG_ROW": "0 1 2 3 0 4 5 0 6 0",
    "LOWER_DIAG_COL": "0 1 2 3 0 4 5 0 6 0",
    "LOWER_DIAG_ROW": "0 1 0 2 4 0 3 5 6 0",
    "UPPER_DIAG_COL": "0 1 0 2 4 0 3 5 6 0",
}


def explicit(layout, numbers, count=4):
    return (
        f"DIMENSION: {count}\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
        + f"EDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}"
    )


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_matrix(layout):
    cities = read_tsplib(explicit(layout, LAYOUTS[layout].replace(" ", "\n", 2)), "t")
    assert cities.matrix.ravel().tolist() == list(map(float, LAYOUTS["FULL_MATRIX"].split()))
    assert "laid out from their distances" in cities.notes[0]


def test_the_quirks_of_real_files():
    text = (
        "name : t\ncomment: one: two\nCOMMENT : again\ntype : tsp (someone)\n\ndimension:3\n"
        "edge_weight_type :euc_2d\nEDGE_WEIGHT_FORMAT: FUNCTION\nnode_coord_section:\n"
        " 0002\t3.0e+01   0\n0001 0 0\n0003 0 4E1"
    )
    cities = read_tsplib(text, "t")
    assert cities.points.tolist() == read_tsplib(GOOD, "t").points.tolist() and not cities.notes


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (GOOD.replace("TYPE: TSP", "TYPE: ATSP"), "line 2: TYPE ATSP"),
        (GOOD.replace("EUC_2D", "XRAY1"), "line 4: EDGE_WEIGHT_TYPE XRAY1"),
        (GOOD.replace("EOF", "FIXED_EDGES_SECTION\n1 2\n-1"), "line 9: FIXED_EDGES_SECTION"),
        (GOOD.replace("3 0 40\n", ""), "DIMENSION is 3, but this section has 2"),
        (GOOD.replace("3 0 40", "2 0 40"), "line 8: city 2 appears a second time"),
        (GOOD.replace("30", "nan"), "line 7: 'nan' is not a number"),
        (GOOD.replace("30", "30,5"), "decimals with a point"),
        (GOOD.replace("30 0", "30"), "line 7: expected"),
        (HEAD, "NODE_COORD_SECTION is missing"),
        (explicit("UPPER_ROW", "1 2 3"), "takes 6 numbers, not 3"),
        (explicit("FULL_MATRIX", "0 1 2 0", 2), "not symmetric"),
        (GOOD.replace("DIMENSION: 3", "DIMENSION: 1000000000"), "over the limit of 100,000"),
        (explicit("FULL_MATRIX", "1", 5000), "takes 25000000 numbers"),
    ],
)
def test_refusals_name_the_cause_and_allocate_nothing(text, words):
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=words):
            read_tsplib(text, "t")
        assert tracemalloc.get_traced_memory()[1] < 5_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("not-symmetric-tsp/br17.atsp", "TYPE ATSP"),
        ("not-symmetric-tsp/eil22.vrp", "TYPE CVRP"),
        ("tsplib/linhp318.tsp", "FIXED_EDGES"),
    ],
)
def test_public_files_that_are_not_ours_to_solve(shared, name, words):
    with pytest.raises(InputError, match=f"{name.partition('/')[2]}: line .*{words}"):
        open_problem("tsp", shared / name)


def test_tours():
    assert read_tour("TOUR_SECTION\n3 1\n2 -1\n-1\n").tolist() == [2, 0, 1]
    for body, words in (("1 2 2", "visited twice"), ("1 2 9", "no city 9"), ("-1", "empty")):
        with pytest.raises(InputError, match=words):
            read_tour(f"TOUR_SECTION\n{body}\n")


@given(arrays(float, st.tuples(st.integers(1, 9), st.just(2)), elements=st.floats(-1e100, 1e100)), st.text(max_size=9))
def test_writing_then_reading_is_the_identity(points, name):
    assert read_tsplib(write_tsplib(points, name), "t").points.tobytes() == points.tobytes()
    tour = points[:, 0].argsort()
    assert read_tour(write_tour(tour, name, 1.5)).tolist() == tour.tolist()


def test_tsplib95_reads_our_files_with_equal_lengths(tmp_path):
    tsplib95 = pytest.importorskip("tsplib95", reason="the dev extra brings tsplib95")
    rng, path = np.random.default_rng(0), tmp_path / "ours.tsp"
    path.write_text(write_tsplib(rng.uniform(-500, 500, (40, 2)) * [1, 1e-7], "TYPE of EOF"))
    problem, tour = open_problem("tsp", path), rng.permutation(40)
    theirs = tsplib95.parse(write_tour(tour, problem.name, problem.length(tour))).tours
    assert tsplib95.load(path).trace_tours(theirs) == [problem.length(tour)]
