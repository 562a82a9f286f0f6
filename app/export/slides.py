"""Exports a lesson as PDF slides. The lesson runs on a hidden page, so the slides look the same as the window."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QBuffer, QRect, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QPainter, QRegion
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from app.charts.export import lay_out_now
from app.export.pictures import pdf_writer
from app.jobs.job import Job
from app.look import theme
from app.model.commands.lessons import OpenLesson
from app.model.mode import LessonFile
from app.model.state_file import StateFile
from app.model.tab_model import TabModel
from app.run_tab.page import RunPage
from psocore.lessons.lesson import Step
from psocore.support import clock
from psocore.support.errors import InputError

_NOTES_SHARE = 0.16  # This is a fraction of the height of a slide.


def slides_of(lesson: LessonFile, size: QSize) -> Iterator[tuple[RunPage, Step]]:
    """Yields the page at the end of each step."""
    jobs, complaints = list[Job](), list[str]()
    with TemporaryDirectory() as folder:
        model = TabModel(StateFile(lesson.moments[0].scenario.problem.kind, Path(folder)), jobs.append, clock.now)
        model.refused.connect(complaints.append)
        page = RunPage(model, QMenu())
        page.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        page.setFixedSize(size)
        page.show()
        try:
            for index, moment in enumerate(lesson.moments):
                model.send(OpenLesson(lesson, at_step=index))
                while jobs:
                    if not (job := jobs.pop(0)).cancelled():
                        job.perform()
                    job.deliver()
                if complaints or model.state is None:
                    raise InputError(f"step {index + 1}: {' '.join(complaints)}")
                for _ in range(3):  # The layout decides what is sampled, and the samples decide the legend.
                    page.present(model.state, model.controls.display._replace(is_slide=True))
                    page.settle()
                    page.slide.slider.hide()
                    page.slide.offers.setVisible(moment.step.ask)
                    lay_out_now()
                    page.picture.finish_painting()
                yield page, moment.step
        finally:
            model.close()
            page.picture.dispose()
            page.deleteLater()


def slides_pdf(lesson: LessonFile, size: QSize, dark: bool, with_notes: bool) -> bytes:
    """Returns the slides as a PDF.

    It changes the font and the colours of the whole program, so the window runs it in another process.
    """
    font = QApplication.font()
    font.setPointSizeF(theme.usual_points() * theme.presentation_growth(size.width()))
    QApplication.setFont(font)
    theme.apply("dark" if dark else "light")
    buffer, band = QBuffer(), size.height() * _NOTES_SHARE * with_notes
    writer = pdf_writer(buffer, QSizeF(size.width(), size.height() + band))
    writer.setTitle(lesson.lesson.title)
    with QPainter(writer) as painter:
        for index, (page, step) in enumerate(slides_of(lesson, size)):
            if index:
                writer.newPage()
            paint_clipped(painter, page, page.rect())
            if with_notes:
                _write_notes(painter, QRectF(0, size.height(), size.width(), band), _notes(lesson, index, step))
    return bytes(buffer.data().data())


def paint_clipped(painter: QPainter, widget: QWidget, place: QRect) -> None:
    """Paints the widget and its children, each within its own area. `QWidget.render` does not clip them in a PDF."""
    painter.save()
    painter.setClipRect(place, Qt.ClipOperation.IntersectClip)
    QWidget.render(
        widget,
        painter,
        place.topLeft(),
        QRegion(),
        QWidget.RenderFlag.DrawWindowBackground if widget.isWindow() else QWidget.RenderFlag(0),
    )
    for child in widget.children():
        if isinstance(child, QWidget) and child.isVisible() and not child.isWindow():
            paint_clipped(painter, child, child.geometry().translated(place.topLeft()))
    painter.restore()


def _notes(lesson: LessonFile, index: int, step: Step) -> str:
    judged = next((each.step for each in lesson.moments[index:] if each.step.verdict), step)
    answer = f"Answer: {judged.expect}." if step.ask and judged.expect else ""
    return f"{answer} {step.notes}".strip()


def _write_notes(painter: QPainter, area: QRectF, text: str) -> None:
    font = theme.font()
    font.setPixelSize(round(area.height() / 6.5))
    painter.fillRect(area, theme.stage()("card"))
    painter.setFont(font)
    painter.setPen(theme.stage()("ink"))
    painter.drawText(area.adjusted(40, 6, -40, -6), Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap, text)
