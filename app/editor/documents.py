"""Getting points into and out of the editor: files, the clipboard, and the solving tabs."""

import math
from collections.abc import Callable
from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QApplication, QWidget

from app.editor.drawing import MOST_POINTS, Drawing
from app.widgets import dialogs
from psocore.files.instances import Cities, Instance, PointSet
from psocore.files.matrix import write_matrix
from psocore.files.metrics import Metric
from psocore.files.reader import document_of
from psocore.files.spreadsheet import write_csv
from psocore.files.text import DecodedText, normalised, write_file
from psocore.files.tsplib import write_tsplib
from psocore.problems.samples.shapes import rounding_distorts
from psocore.support import limits
from psocore.support.arrays import Array, typical_gap
from psocore.support.errors import InputError
from psocore.support.wording import counted, exact


def plane_of(instance: Instance) -> tuple[Array, str]:
    """Returns the instance's points in two dimensions, and a text that says what the editor would lose of it."""
    limits.check(len(instance), MOST_POINTS, "points for the editor")
    if isinstance(instance, Cities):
        plain = instance.metric in (Metric.EUC_2D, Metric.EXACT)
        return instance.layout.copy(), "" if plain else f"its {instance.metric.name} distances"
    features = len(instance.features)
    if features < 2:
        raise InputError(f"the editor needs two coordinates, but {instance.name} has one")
    losses = ([f"{features - 2} of its {features} features"] if features > 2 else []) + (
        ["its labels"] if instance.labels else []
    )
    return instance.points[:, :2].copy(), " and ".join(losses)


def as_tour(drawing: Drawing) -> Cities:
    """Returns the drawing as cities. Distances are rounded as in a TSPLIB file, unless that would distort them."""
    return Cities(drawing.name, Metric.EXACT if rounding_distorts(drawing.points) else Metric.EUC_2D, drawing.points)


def copy(drawing: Drawing) -> str:
    points = drawing.points[drawing.selected] if drawing.selected.any() else drawing.points
    QApplication.clipboard().setText("".join(f"{exact(x)}\t{exact(y)}\n" for x, y in points.tolist()))
    return f"Copied {counted(len(points), 'point')}."


def paste(drawing: Drawing) -> PointSet:
    text = normalised(QApplication.clipboard().text())
    pasted = document_of(Path("the clipboard"), DecodedText(text)).instance().as_points()
    if len(pasted.features) != 2:
        raise InputError(f"the clipboard: expected two columns of numbers, but found {len(pasted.features)}")
    drawing.add("paste", pasted.points)
    return pasted


def save_as(parent: QWidget, drawing: Drawing, suffix: str = "") -> str:
    """Asks for a file name, whose suffix decides the format, and saves the points.

    It returns a message for the user, or an empty text if they cancelled.
    """
    if not len(drawing.points):
        raise InputError("there are no points to save")
    suffix = suffix or (drawing.path.suffix if drawing.path else ".csv")
    path = dialogs.path_to_save(parent, "Save the points", drawing.name, suffix, *sorted(_FORMATS.keys() - {suffix}))
    return save(parent, drawing, path) if path else ""


def save(parent: QWidget, drawing: Drawing, path: Path) -> str:
    if path.suffix.lower() not in _FORMATS:
        raise InputError(f"{path.name}: the name must end in .csv (a table), .tsp (TSPLIB) or .txt (the matrix format)")
    if not (content := _FORMATS[path.suffix.lower()](parent, drawing.points, path.stem)):
        return ""
    write_file(path, content)
    drawing.name, drawing.path = path.stem, path
    drawing.history.setClean()
    return f"Saved {path}."


def _as_tsplib(parent: QWidget, points: Array, name: str) -> str:
    if len(points) < 3:
        raise InputError("a tour needs at least 3 cities")
    if rounding_distorts(points):
        factor = 10.0 ** min(300, math.ceil(math.log10(30 / typical_gap(points))))
        scale, keep = f"Scale by {factor:g}", "Save as they are"
        question = "TSPLIB rounds every distance to a whole number, which would distort points this close together."
        answer = dialogs.choose(parent, question, [scale, keep])
        if answer is None:
            return ""
        if answer == scale:
            points = Cities("scaled", Metric.EUC_2D, np.round(points * factor, 9)).data
    return write_tsplib(points, name)


_FORMATS: dict[str, Callable[[QWidget, Array, str], str]] = {
    ".csv": lambda parent, points, name: write_csv(["x", "y"], points.tolist()),
    ".tsp": _as_tsplib,
    ".txt": lambda parent, points, name: write_matrix(points),
}
