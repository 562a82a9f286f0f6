import csv
import shlex
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageSequence
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QProgressDialog, QPushButton, QSpinBox

from app.canvas.labels import Names
from app.model.commands.playing import Seek
from app.model.display import PRINCIPAL
from psocore.support.datafiles import TSP_DATA
from tests.app.user import breathe
from tests.helpers import state_of, strict_json
from tests.psocore.files.test_as_people_bring_them import CASES, SHEETS
from tests.psocore.files.workbooks import workbook


def entering(number):
    def answer(dialog):
        dialog.findChild(QSpinBox).setValue(number)
        dialog.accept()

    return answer


def test_a_dropped_file_opens_in_its_tab_and_a_bad_one_changes_nothing(user, tmp_path):
    user.drop(TSP_DATA / "cities50.tsp")
    assert (user.workspace.page, user.snapshot.problem.name, user.snapshot.method) == ("tsp", "cities50", "memetic")
    user.run_to(2)
    before, bad = state_of(user.snapshot), tmp_path / "bad.tsp"
    bad.write_text((TSP_DATA / "cities5.tsp").read_text().replace("\n3 ", "\n3 oops"))
    user.load(bad)
    assert "bad.tsp: line 9" in user.message and state_of(user.snapshot) == before


def test_berlin52_runs_and_its_optimal_tour_is_overlaid(user, shared):
    user.drop(shared / "tsplib" / "berlin52.tsp")
    user.run_to(60)
    user.drop(shared / "tsplib" / "berlin52.opt.tour")
    assert user.snapshot.best_cost == 7542 and "loaded tour, 7,542" in user.legend
    user.drop(shared / "tsplib" / "eil51.opt.tour")
    assert "visits 51 cities" in user.message


def test_a_table_is_previewed_and_its_columns_chosen(user, tmp_path):
    rng, path = np.random.default_rng(0), tmp_path / "wide.csv"
    path.write_text(
        "<b>a,b,c,d,kind\n"
        + "".join(f"{a},{b},{c},{d},{'uv'[a > 0]}\n" for a, b, c, d in rng.normal(size=(30, 4)).tolist())
    )

    def untick_the_second(dialog):
        assert dialog.chosen() == (1, 2, 3, 4)
        dialog.columns.item(1).setCheckState(Qt.CheckState.Unchecked)
        dialog.accept()

    user.will_answer(untick_the_second)
    user.drop(path)
    assert user.snapshot.problem.axes == ("<b>a", "c", "d") and "labels the points" in user.message
    assert user.tab.display.axes == (PRINCIPAL, PRINCIPAL)
    user.pick(user.page.axes.across, "<b>a")
    assert user.view.axis_names[0] == "<b>a"
    user.wait(lambda: "Adjusted Rand index" in dict(user.page.headline.headline.facts))


@pytest.mark.parametrize("keys", ["Ctrl+1", "Ctrl+2", "Ctrl+3"])
def test_a_saved_scenario_and_the_copied_command_restore_the_run(user, keys, tmp_path, pso, qapp):
    user.key(keys)
    user.run_to(6)
    user.set(w=0.65)
    user.run_to(20)
    end = state_of(user.snapshot)
    user.model.send(Seek(12))
    user.wait()
    saved = user.snapshot
    user.will_answer(tmp_path / "saved")
    user.key("Ctrl+S")
    user.menu("Copy as command")
    assert strict_json(pso(*shlex.split(qapp.clipboard().text())[1:], "--json")[1])["best"] == saved.facts[0].value
    user.set(w=0.1)
    user.click(user.transport.init)
    user.drop(tmp_path / "saved.toml")
    assert state_of(user.snapshot) == state_of(saved) and user.field("w").value == 0.65
    assert not user.panel.notice.isVisible()
    user.click(user.transport.run)
    user.wait(lambda: not user.model.is_animating)
    assert state_of(user.snapshot) == end


def test_a_file_s_notes_offer_the_other_reading(user):
    user.key("Ctrl+2")
    user.will_answer("Load")
    user.drop(CASES / "latlon.csv")
    assert "6,371 km" in user.message and user.view.axis_names == ("longitude", "latitude")
    assert [mark.texts for mark in user.marks(Names)] == [list(user.snapshot.problem.instance.names)]
    user.advance(500)
    user.wait()
    assert user.snapshot.best_cost == pytest.approx(2977.0, abs=0.1)
    user.click(user.workspace.banner.offer)
    user.run_to(500)
    assert user.snapshot.best_cost == pytest.approx(50.78, abs=0.01) and "km" not in user.message


def test_a_distance_matrix_a_sheet_and_concorde_s_tour(user, tmp_path):
    user.drop(CASES / "distances.txt")
    assert (user.workspace.page, user.snapshot.problem.dimensions) == ("tsp", 6)
    user.drop(CASES / "box.tsp")
    assert not user.tab.overlay_actions["loaded-tour"].isVisible()
    user.drop(CASES / "concorde.sol")
    assert "loaded tour, 14" in user.legend and user.tab.overlay_actions["loaded-tour"].isVisible()
    (path := tmp_path / "book.ods").write_bytes(workbook(**SHEETS))
    user.will_answer(lambda dialog: (dialog.findChild(QListWidget).setCurrentRow(1), dialog.accept()))
    user.drop(path)
    assert user.snapshot.problem.instance.points.tolist() == SHEETS["New"] and "sheet New" in user.message


def test_saving_asks_before_it_replaces_the_centres_and_keeps_to_the_name(user, tmp_path):
    (centres := tmp_path / "a-centres.csv").write_text("mine")
    user.key("Ctrl+3")
    user.will_answer(tmp_path / "a.png", "Choose another name", tmp_path / "a.csv", "Cancel")
    user.menu("Save result…")
    assert "a-centres.csv" in user.asked[-1] and centres.read_text() == "mine" and not list(tmp_path.glob("a.*"))


def test_exports_are_valid(user, tmp_path):
    user.run_to(4)
    before = state_of(user.snapshot)
    user.will_answer(
        entering(1500),
        tmp_path / "a.png",
        "Export…",
        tmp_path / "a.svg",
        tmp_path / "a.csv",
        entering(3),
        tmp_path / "a.gif",
    )
    for title in (
        "Export picture (PNG, SVG)…",
        "Export picture (PNG, SVG)…",
        "Export history (CSV)…",
        "Export animation (GIF)…",
    ):
        user.menu(title)
    with Image.open(tmp_path / "a.png") as png, Image.open(tmp_path / "a.gif") as gif:
        assert png.size == (1500, 960)
        assert len(png.getcolors(10**6)) > 200
        frames = [frame.convert("RGB").tobytes() for frame in ImageSequence.Iterator(gif)]
    assert len(set(frames)) == len(frames) > 4
    tags = [element.tag.rpartition("}")[2] for element in ElementTree.parse(tmp_path / "a.svg").iter()]
    assert tags[0] == "svg" and "text" in tags and "image" in tags and tags.count("path") > 20
    words = " ".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    seed = user.snapshot.settings.seed
    assert all(each in words for each in ("Rastrigin", "w = 0.4", f"{seed},", "epoch 4", "best found"))
    assert len(list(csv.DictReader((tmp_path / "a.csv").read_text().splitlines()))) == 5
    assert state_of(user.snapshot) == before and user.view.snapshot is user.snapshot


def test_a_long_export_can_be_cancelled(user, tmp_path):
    user.set(max_epochs=10**9)
    user.will_answer(entering(10**9), tmp_path / "long.gif")
    user.window.menus.by_title["Export animation (GIF)…"].trigger()
    breathe(200)
    user.window.findChild(QProgressDialog).findChild(QPushButton).click()
    user.wait()
    assert not (tmp_path / "long.gif").exists() and user.view.snapshot is user.snapshot


def test_the_result_is_saved_and_a_failure_is_told(user, tmp_path, pso, monkeypatch):
    user.key("Ctrl+2")
    user.will_answer(tmp_path / "best.tour")
    user.menu("Save result…")
    measured = strict_json(pso("inspect", "cities14", "--tour", tmp_path / "best.tour", "--json")[1])["tour_length"]
    assert measured == user.snapshot.best_cost
    monkeypatch.setattr("app.widgets.dialogs.path_to_save", lambda *_: tmp_path / "gone" / "best.tour")
    user.menu("Save result…")
    assert "cannot save" in user.message
