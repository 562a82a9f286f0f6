import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from psocore import InputError
from psocore.files.matrix import write_matrix
from psocore.files.reader import open_document
from psocore.files.spreadsheet import write_csv
from psocore.support import limits

POINTS = [[0.5, 1], [1200.25, -2], [3, 4.125]]


@pytest.fixture
def read(tmp_path):
    def from_content(content, columns=None):
        path = tmp_path / "naïve name.tsp"  # the extension must not matter
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return open_document(path).instance(columns)

    return from_content


@pytest.mark.parametrize(
    "text",
    [
        "3, 2        // objects, dimensions\n[\n0.5, 1;\n1200.25, -2;\n3, 4.125\n]\n",
        "3,2[0.5,1;1200.25,-2;3,4.125;",
        "// title\n3 2\n[\n0.5\t1\n\n1200.25   -2 // why\n3 4.125];",
        "0.5,1\n1200.25,-2\n3,4.125",
        "  0.5   1\n\n1.20025e3\t−2\n3 4.125  \n",
        "x;y\r\n0,5;1\r\n1.200,25;-2\r\n3;4,125\r\n;\r\n",
        '"x","y"\r"0,5","1"\r"1200,25","-2"\r"3","4,125"\r',
        'x,y\n.5,1\n"1,200.25",-2\n3,4.125\nTotal,3.125\n',
        "Survey of 2020, part 1\n\n# by hand\nx\ty\t\n0.5\t1\t\n1200.25\t-2\t\n3\t4.125\t\nSource: us\n",
        'town,x,y\n"York, New",0.5,1\n"two\nlines",1200.25,-2\nOslo,3,4.125\n',
        ",0,1\n0,0.5,1\n1,1200.25,-2\n2,3,4.125\n",
        "x y\n1 0.5 1\n2 1200.25 -2\n3 3 4.125\n",
        "name,2019,2020\na,0.5,1\nb,1200.25,-2\nc,3,4.125\n",
        "0.5,1;\n1200.25, -2;\n3,4.125;\n",
        "[[0.5, 1],\n [1200.25, -2],\n [3, 4.125]]\n",
        "(0.5, 1)\n(1200.25, -2)\n(3, 4.125)\n",
        "0.5,1 #a\n1200.25,-2 # b, c\n3,4.125\n",
        "colour,x,y\n#ff0000,0.5,1\n#00ff00,1200.25,-2\nStore # 1,3,4.125\n",
        "New York 0.5 1\nOslo 1200.25 -2\nRio de Janeiro 3 4.125\n",
        "state,2019,2020\nA,0.5,1\nB,1200.25,-2\nC,3,4.125\n",
        ",a,b\n51,0.5,1\n53,1200.25,-2\n54,3,4.125\n",
        "# CustomerID,a,b\n101,0.5,1\n102,1200.25,-2\n104,3,4.125\n",
        "cross_section,mass\n0.5,1\n1200.25,-2\n3,4.125\n",
        "id,x,y\n17,0.5,1\n4,1200.25,-2\n9,3,4.125\n",
    ],
)
def test_however_it_was_saved_the_points_are_the_same(read, text):
    assert read(text).points.tolist() == POINTS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings(read, encoding):
    found = read("Größe,y\n0.5,1\n1200.25,-2\n3,4.125\n".encode(encoding))
    assert (found.points.tolist(), found.features) == (POINTS, ("Größe", "y"))
    assert bool(found.notes) == (encoding == "cp1252")


def test_what_is_left_out_is_said(read):
    rows = "".join(f"{i + 1},{i}.5,{7 * i % 5}.25,{i % 2}\n" for i in range(9))
    found = read("A title\n" + rows.replace("4.5", "NA"))
    assert found.points.shape == (8, 2) and found.labels == tuple("01011010")
    assert [word in note for word, note in zip(["above", "line 6", "index", "class"], found.notes, strict=True)] == [
        True
    ] * 4
    assert read(rows, ["4", "2-3"]).points[1].tolist() == [1, 1.5, 2.25]


def test_a_spreadsheet_s_error_is_a_missing_value_and_a_row_commented_out_is_said(read):
    found = read("x,y\n1,2\n#DIV/0!,3\n# 9,9\n4,5\n")
    assert len(found) == 2 and "comments on line 4" in found.notes[0] and "missing values, on line 3" in found.notes[1]


def test_counting_numbers_stay_where_they_can_be_coordinates(read):
    assert read("1,5\n2,7\n3,1\n").points.shape == (3, 2)
    assert read("x,y,z\n1,5,1\n2,7,2\n3,1,1\n4,1,2\n5,2,1\n6,3,2\n").points.shape == (6, 3)
    assert "decimal marks" in read("1,234\t5\n2,345\t6\n").notes[0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("4, 2\n[\n0, 1;\n1, 2\n]", "line 1: the header says 4 objects, but there are 2"),
        ("2, 2\n[\n0, 1;\n1;\n]", "line 4: expected 2 values"),
        ("2, 2\n[\n0,5, 1;\n1, 2\n]", "line 3: expected 2 values"),
        ("1000000000, 2\n[\n0, 1\n]", "over the limit of 1,000,000"),
        ("x,y\n1,2\n3,oops\n5,6\n", r"line 3: 'oops' in column 2 \(y\) is not a number"),
        ("x,y\nabout 1,2\n3,4\n5,6\n", "line 2: 'about 1'"),
        ("1,2\n3,4,5\n6,7\n", "line 2: expected 2 values, but found 3"),
        ("1,2\n3,1e999\n", "line 2: '1e999' in column 2 is too large"),
        ("only words\n", "no rows of numbers"),
        (" \n", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x01", "not a text file"),
        (b"PK\x03\x04", "save the table as CSV"),
    ],
)
def test_refusals_name_the_file_the_line_and_the_cause(read, content, words):
    with pytest.raises(InputError, match=f"naïve name.tsp: .*{words}"):
        read(content)


def test_too_many_rows_are_refused(read, monkeypatch):
    monkeypatch.setattr(limits, "POINTS", 50)
    for rows in (51, 5000):
        with pytest.raises(InputError, match=r"too many points.*limit of 50"):
            read("1.5,2\n" * rows)


def test_bad_columns_are_refused(read):
    for columns, words in ((["9"], "no column '9'"), (["t"], "holds text"), (["3-2"], "no column")):
        with pytest.raises(InputError, match=words):
            read("t,x,y\na,1,2\nb,3,4\n", columns)


@pytest.mark.parametrize(
    ("name", "shape", "classes"),
    [
        ("iris.data", (150, 4), 3), ("wine.data", (178, 13), 3), ("faithful.dat", (272, 2), 0),
        ("s1.txt", (5000, 2), 0), ("R15.txt", (600, 2), 15), ("D31.txt", (3100, 2), 31), ("jain.txt", (373, 2), 2),
    ],
)  # fmt: skip
def test_public_point_sets(shared, name, shape, classes):
    found = open_document(shared / "points" / name).instance()
    assert (found.points.shape, len(set(found.labels or ()))) == (shape, classes)


@given(arrays(float, st.tuples(st.integers(1, 8), st.integers(1, 4)), elements=st.floats(-1e100, 1e100)))
def test_writing_then_reading_is_the_identity(tmp_path_factory, points):
    path = tmp_path_factory.getbasetemp() / "round-trip"
    for text in (write_matrix(points), write_csv([f"x{i}" for i in range(points.shape[1])], points.tolist())):
        path.write_text(text)
        assert np.array_equal(open_document(path).instance().points, points)


def test_text_in_a_csv_cannot_become_a_formula():
    assert write_csv(["=a", "b"], [["@x", -1.5], ["-2", " +cmd|x"]]) == "'=a,b\n'@x,-1.5\n-2,' +cmd|x\n"
