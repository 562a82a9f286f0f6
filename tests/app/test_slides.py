"""A lesson exported as PDF slides."""

import re
import zlib

from PySide6.QtCore import QBuffer, QSizeF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QWidget

from app.export.pictures import pdf_writer
from app.export.slides import paint_clipped
from app.shell.lessons import LessonsMenu
from psocore.lessons.lesson import BUILT_IN


class Overflowing(QWidget):
    def paintEvent(self, event):
        with QPainter(self) as painter:
            painter.drawText(0, 15, "These words are too long for their widget.")


def pdf_commands(widget):
    """Returns the drawing commands of a PDF page that shows the widget."""
    writer = pdf_writer(buffer := QBuffer(), QSizeF(widget.size()))
    with QPainter(writer) as painter:
        paint_clipped(painter, widget, widget.rect())
    streams = re.findall(rb"stream\n(x.*?)endstream", bytes(buffer.data().data()), re.DOTALL)
    return b"".join(zlib.decompressobj().decompress(stream) for stream in streams)


def test_the_menu_writes_a_page_for_each_step(user, tmp_path):
    user.window.opener.open(BUILT_IN / "01-first-look.toml")
    user.wait(lambda: user.lesson)
    user.will_answer("With notes and answers", tmp_path / "slides.pdf")
    user.window.findChild(LessonsMenu).export_slides()
    user.wait()
    pages = re.findall(rb"/Type /Page\s", (tmp_path / "slides.pdf").read_bytes())
    assert len(pages) == len(user.lesson.file.lesson.steps) == 5


def test_no_particle_is_faded(user):
    user.advance(2)  # The trails leave a brush that is not opaque.
    user.come_to_rest()
    states = re.findall(rb"/(\w+) gs\n[^\n]* cm /Im\d+ +Do", pdf_commands(user.canvas))
    assert len(states) >= 10 and set(states) == {b"GSa"}  # GSa is Qt's name for the opaque state.


def test_a_widget_is_cut_off_at_its_edges(qtbot):
    qtbot.addWidget(page := QWidget())
    page.resize(300, 200)
    Overflowing(page).setGeometry(10, 20, 50, 30)
    page.show()
    before_the_text = pdf_commands(page).partition(b"\nBT\n")[0]
    clips = re.findall(rb"((?:[\d.]+ [\d.]+ [ml]\n)+)h\nW\*? n", before_the_text)
    assert set(re.findall(rb"(\d+) (\d+) [ml]", clips[-1])) == {(x, y) for x in (b"10", b"60") for y in (b"20", b"50")}
