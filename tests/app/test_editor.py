import numpy as np
import pytest
from PIL import Image
from PySide6.QtCore import Qt

from app.editor import recovery
from psocore.files.reader import open_document
from psocore.support.wording import short
from tests.app.user import User

CORNERS = [(100, 100), (900, 120), (880, 900), (120, 850), (500, 40)]


@pytest.fixture
def editor(user):
    user.key("Ctrl+4")
    return user.workspace.editor


def draw(user, editor, points=CORNERS):
    for point in points:
        user.stroke(editor.canvas, point)


def use(user, editor, title):
    user.click(editor.toolbar.buttons[title])


def test_draw_save_both_ways_load_back_and_run(user, editor, tmp_path):
    draw(user, editor)
    drawn = editor.drawing.points
    assert drawn == pytest.approx(np.array(CORNERS), abs=3)
    user.will_answer(tmp_path / "mine", tmp_path / "mine")
    user.click(editor.buttons["Save TSP"])
    user.click(editor.buttons["Save matrix"])
    for keys, name in (("Ctrl+2", "mine.tsp"), ("Ctrl+3", "mine.txt")):
        user.key(keys)
        user.load(tmp_path / name)
        user.run_to(10)
        assert user.snapshot.problem.instance.points.tolist() == drawn.tolist() and user.snapshot.epoch == 10


def test_the_file_s_ending_decides_the_kind_of_picture(user, editor, tmp_path):
    draw(user, editor)
    for name in ("a.png", "a.svg"):
        user.will_answer("Export…", tmp_path / name)
        user.key("Ctrl+E")
    with Image.open(tmp_path / "a.png") as picture:
        assert (picture.format, picture.size) == ("PNG", (1400, 1400))
    assert "<svg" in (tmp_path / "a.svg").read_text("utf-8")


def test_solving_needs_no_saving(user, editor):
    draw(user, editor)
    user.click(editor.buttons["Solve as tour"])
    user.run_to(20)
    assert user.snapshot.facts[0].value in ([1, 5, 2, 3, 4], [1, 4, 3, 2, 5])
    user.key("Ctrl+4")
    editor.clusters.setValue(2)
    user.click(editor.buttons["Cluster these"])
    assert (user.workspace.page, len(user.snapshot.problem.points), user.snapshot.problem.clusters) == ("cluster", 5, 2)


def test_ctrl_s_asks_once_and_the_ending_decides_the_format(user, editor, tmp_path, qapp):
    draw(user, editor)
    user.will_answer(tmp_path / "pts.csv")
    user.key("Ctrl+S")
    draw(user, editor, [(500, 500)])
    user.key("Ctrl+S")
    lines = (tmp_path / "pts.csv").read_text().splitlines()
    assert (lines[0], len(lines), editor.drawing.unsaved) == ("x,y", 7, False)
    user.click(editor.buttons["Cluster these"])
    user.menu("Copy as command")
    assert "pts.csv" in qapp.clipboard().text()


def test_a_live_tour_or_clustering_follows_the_drawing(user, editor):
    user.pick(editor.live, "tour")
    draw(user, editor)
    points, solution = editor.drawing.points, editor.canvas.view.solution
    around = points[[0, 4, 1, 2, 3]]
    assert f"tour length {short(np.hypot(*(around - np.roll(around, 1, axis=0)).T).sum())}" in editor.summary.text()
    assert len(solution.tour) == 5
    user.pick(editor.live, "clusters")
    assert len(editor.canvas.view.solution.centres) == 3


def test_each_gesture_is_one_undo_step(user, editor):
    drawing, stages = editor.drawing, []

    def gesture(tool, *points, **how):
        stages.append(drawing.points)
        use(user, editor, tool)
        user.stroke(editor.canvas, *points, **how)

    draw(user, editor)
    gesture("Add", CORNERS[0], (200, 200), (300, 320))
    assert drawing.points[0] == pytest.approx([300, 320], abs=4) and len(drawing.points) == 5
    gesture("Spray", (500, 500), (520, 500), (540, 500))
    assert len(drawing.points) > 10
    gesture("Erase", (0, 880), (1000, 880))
    assert drawing.points[:, 1].max() < 800
    gesture("Add", CORNERS[1], button=Qt.MouseButton.RightButton)
    assert drawing.points[:, 0].max() < 800
    final = drawing.points
    for earlier in reversed(stages):
        user.key("Ctrl+Z")
        assert drawing.points.tolist() == earlier.tolist()
    for _ in stages:
        user.click(editor.buttons["Redo"])
    assert drawing.points.tolist() == final.tolist()


def test_box_select_move_and_delete(user, editor):
    draw(user, editor)
    before = editor.drawing.points
    use(user, editor, "Select")
    user.stroke(editor.canvas, (0, 700), (1000, 1000))
    user.stroke(editor.canvas, CORNERS[2], (880, 700))
    assert (editor.drawing.points - before)[:, 1] == pytest.approx([0, 0, -200, -200, 0], abs=4)
    user.key("Del")
    assert editor.drawing.points.tolist() == before[[0, 1, 4]].tolist()


def test_snap_table_generators_and_a_picture(user, editor, tmp_path):
    side, model = editor.side, editor.side.table.coordinates
    side.snap.setChecked(True)
    draw(user, editor, [(112, 388)])
    assert model.setData(model.index(1, 1), "0,1234567890123") and not model.setData(model.index(0, 0), "nan")
    assert editor.drawing.points.tolist() == [[100, 400], [0, 0.1234567890123]]
    for pattern in ("uniform", "blobs", "circle", "grid"):
        user.pick(side.pattern, pattern)
        user.click(side.generate)
    assert model.rowCount() == 2 + 4 * 50 + 1
    Image.new("RGB", (40, 20)).save(tmp_path / "map.png")
    user.will_answer(tmp_path / "map.png")
    user.click(side.picture)
    assert np.ptp(editor.canvas.marks()[1].box, axis=0).tolist() == [1000, 500]


def test_copy_and_paste_with_a_spreadsheet(user, editor, qapp):
    qapp.clipboard().setText("x\ty\r\n1,5\t2\r\n3\t4,25\r\n")
    user.key("Ctrl+V")
    user.key("Ctrl+C")
    assert qapp.clipboard().text() == "1.5\t2\n3\t4.25\n"
    qapp.clipboard().setText("1.5\t2\t3\n")
    user.click(editor.buttons["Paste"])
    assert "found 3" in user.message and len(editor.drawing.points) == 2


def test_saving_tiny_distances_offers_to_scale(user, editor, tmp_path):
    editor.drawing.add("add", np.array([[0, 0], [0.5, 0], [0, 0.25]]))
    user.will_answer(tmp_path / "tiny.tsp", "Scale by 1000")
    user.click(editor.buttons["Save TSP"])
    assert open_document(tmp_path / "tiny.tsp").instance().points.tolist() == [[0, 0], [500, 0], [0, 250]]


def test_it_asks_before_discarding_unsaved_points(user, editor, tmp_path):
    draw(user, editor)
    user.will_answer("Cancel", "Cancel", "Cancel")
    user.click(editor.buttons["Clear"])
    user.window.opener.open("cities8")
    user.wait()
    user.key("Ctrl+Q")
    assert user.window.isVisible() and len(editor.drawing.points) == 5 and len(user.asked) == 3
    user.will_answer("Save matrix", tmp_path / "kept.txt")
    user.window.opener.open("cities8")
    user.wait()
    assert len(editor.drawing.points) == 8 and len(open_document(tmp_path / "kept.txt").instance()) == 5


@pytest.mark.parametrize(
    ("content", "loss"),
    [
        ("2, 4\n[1, 2, 3, 4; 5, 6, 7, 8]", "2 of its 4 features"),
        ("EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 1 2\n2 3 4", "GEO distances"),
        ("DIMENSION: 2\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n7", "EXPLICIT distances"),
    ],
)
def test_what_the_editor_cannot_hold_is_said(user, editor, tmp_path, content, loss):
    (path := tmp_path / "rich.txt").write_text(content)
    user.will_answer("Edit a copy")
    user.drop(path)
    assert loss in user.asked[0] and editor.drawing.name == "rich-copy" and len(editor.drawing.points) == 2


def test_unsaved_points_survive_a_crash(qtbot, monkeypatch):
    first = User()
    first.key("Ctrl+4")
    draw(first, first.workspace.editor)
    drawn = first.workspace.editor.drawing.points
    assert recovery.abandoned() == []  # another program must not take them while this one runs
    with monkeypatch.context() as crash:
        crash.setattr(recovery.SavedDrawing, "discard", lambda draft: draft._lock.unlock())
        first.leave()
    second = User()
    assert second.workspace.page == "editor" and "Recovered 5" in second.message
    assert second.workspace.editor.drawing.points.tolist() == drawn.tolist()
    second.leave()
    assert recovery.abandoned() == []
