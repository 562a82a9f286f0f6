"""Two views of an XOR network: its output for every pair of inputs, and its weights."""

import numpy as np
from PySide6.QtGui import QImage

from app.canvas.labels import Tag, Words
from app.canvas.marks import Dots, Lines, Mark, Picture
from app.canvas.projection import Box, Projection
from app.canvas.style import Style
from app.look.colours import Colours
from app.views.answer_view import AnswerView
from app.views.run_view import RunView
from app.views.shading import image_of, rgb
from psocore.problems.functions import xor
from psocore.problems.functions.problem import FunctionProblem
from psocore.support.arrays import Array

_ANSWERS = "#3d9be9", "#f0a81c"  # The colours of the answers 0 and 1.
_PLANE = np.full(2, -0.35), np.full(2, 1.35)
_FINEST = 160  # samples across the picture


def answers_image(answers: Array, colours: Colours) -> QImage:
    """Returns an image whose colour is stronger where the answer is surer, with a line where the answer changes."""
    paper, sureness = rgb(colours, "paper"), 0.55 * abs(2 * answers - 1)[..., None]
    hues = np.array([rgb(colours, each) for each in _ANSWERS])[(answers > 0.5).astype(int)]
    cells_away = abs(answers - 0.5) / (np.hypot(*np.gradient(answers)) + 1e-12)
    line, ground = np.clip(1 - cells_away, 0, 1)[..., None], paper + sureness * (hues - paper)
    return image_of(ground + line * (rgb(colours, "ink") - ground))


def case_dots(size: float, outline: str = "particle") -> list[Mark]:
    return [
        Dots(Style(f"should be {wanted}", colour, size, "circle", outline), xor.INPUTS[wanted == xor.WANTED])
        for wanted, colour in enumerate(_ANSWERS)
    ]


class DecisionView(AnswerView[FunctionProblem]):
    answer, tile_note = "network", "Orange is where it answers 1."
    axis_names = "a", "b"
    has_axes = False
    _large: tuple[Array, Picture] | None = None  # The cached picture, and the weights that it shows.

    @property
    def weights(self) -> Array:
        position = self.shown_position()
        return np.zeros(self.problem.dimensions) if position is None else self.problem.placement.own(position)

    def extent(self) -> Box:
        return _PLANE

    def backdrop(self, projection: Projection) -> list[Mark]:
        if self._large is None or not np.array_equal(self._large[0], self.weights):
            self._large = self.weights, self._answers(self.weights, _FINEST)
        return [self._large[1]]

    def tile_marks(self, particle: int, pixels: int) -> list[Mark]:
        assert self.swarm is not None
        weights = self.problem.placement.own(self.swarm.positions[particle])
        return [self._answers(weights, int(np.clip(pixels // 3, 8, _FINEST // 2))), *case_dots(6, outline="")]

    def _answers(self, weights: Array, side: int) -> Picture:
        inputs = _PLANE[0] + (_PLANE[1] - _PLANE[0]) * (np.indices((side, side)).reshape(2, -1).T + 0.5) / side
        answers = xor.outputs(weights[None], inputs).reshape(side, side)
        return Picture(Style("", "", 0), answers_image(answers, self.colours), _PLANE)

    def marks(self, projection: Projection) -> list[Mark]:
        marks, answers = [self._hidden_lines(), *case_dots(30)], xor.outputs(self.weights[None], xor.INPUTS)[0]
        for inputs, wanted, answer in zip(xor.INPUTS, xor.WANTED, answers, strict=True) if self.snapshot else ():
            look = Style("", "good" if abs(answer - wanted) < 0.5 else "alert", 22)
            marks.append(
                Tag(look, f"wants {wanted:.0f}, gets {answer:.2f}", inputs, -1j if inputs[1] else 1j, bold=True)
            )
        return [*marks, *super().marks(projection)]

    def _hidden_lines(self) -> Mark:
        """Returns one straight line for each hidden unit. On it the unit's weighted sum is 0, so the unit switches."""
        units, middle = xor.layers(self.weights)[0], np.mean(_PLANE, axis=0)
        sizes = np.maximum(np.hypot(*units[:, :2].T), 1e-9)[:, None]
        normals = units[:, :2] / sizes
        feet, along = middle - normals * (normals @ middle[:, None] + units[:, 2:] / sizes), normals[:, ::-1] * (1, -1)
        with np.errstate(divide="ignore", invalid="ignore"):
            crossings = np.sort([(corner - feet) / along for corner in _PLANE], axis=0)
        first, last = np.fmax.reduce(crossings[0], axis=1)[:, None], np.fmin.reduce(crossings[1], axis=1)[:, None]
        seen = (first < last)[:, 0] & np.isfinite(last - first)[:, 0]
        style = Style("the line of a hidden unit", "term-4", 3, dashed=True)
        return Lines(style, feet[seen] + first[seen] * along[seen], feet[seen] + last[seen] * along[seen])

    def hover_text(self, point: Array, projection: Projection) -> str:
        return f"answers {xor.outputs(self.weights[None], point[None]).item():.2f}"

    def remark(self) -> str:
        return "A particle is a whole network: 13 weights."


class WiringView(RunView[FunctionProblem]):
    """Draws the weights of the network that the `DecisionView` shows."""

    is_touchable = False
    _INPUTS, _OUTPUT = np.array([(0, 1.3), (0, 0.3)]), np.array([(1.5, 0.8)])
    _HIDDEN = np.column_stack([np.full(xor.HIDDEN, 0.75), np.linspace(1.6, 0, xor.HIDDEN)])

    def __init__(self, decisions: DecisionView) -> None:
        super().__init__(decisions.problem, decisions.display, decisions.colours)
        self._decisions = decisions
        decisions.changed.connect(self.changed)

    def extent(self) -> Box:
        return np.array([-0.25, -0.45]), np.array([1.75, 1.9])

    def marks(self, projection: Projection) -> list[Mark]:
        hidden, last = xor.layers(self._decisions.weights)
        wires = [
            (start, unit, hidden[j, i]) for j, unit in enumerate(self._HIDDEN) for i, start in enumerate(self._INPUTS)
        ]
        wires += [(unit, self._OUTPUT[0], last[j]) for j, unit in enumerate(self._HIDDEN)]
        marks: list[Mark] = []
        for start, end, weight in wires:
            label, colour = ("positive weight", "tour") if weight >= 0 else ("negative weight", "term-5")
            marks.append(Lines(Style(label, colour, 1.2 + 0.9 * min(10, abs(weight)), opacity=0.85), start, end))
        units = np.vstack([self._INPUTS, self._HIDDEN, self._OUTPUT])
        texts = ["a", "b", *(f"{bias:+.1f}".replace("-", "−") for bias in (*hidden[:, 2], last[-1]))]
        radius = 0.2 / abs(projection.pixel[0])
        marks.append(Dots(Style("", "card", round(2 * radius / self.scale(projection)), "circle", "ink"), units))
        marks.append(Words(Style("", "ink", 0), texts, units[:, None] + np.array([[-0.2, -0.1], [0.2, 0.1]])))
        return [
            *marks,
            Words(
                Style("", "faint", 0), ["lines: weights; numbers: biases"], np.array([[(-0.25, -0.45), (1.75, -0.25)]])
            ),
            Words(Style("", "faint", 0), ["output"], self._OUTPUT[:, None] + np.array([[-0.3, -0.42], [0.3, -0.22]])),
        ]
