"""Colours, named by their role. The hues are those of Okabe and Ito and of Paul Tol, for colour-blind readers."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from PySide6.QtGui import QColor

from psocore.support.arrays import Array
from psocore.support.colours import SERIES

# None of these is near the colour of a term, because a centre's arrows are drawn over its cluster.
CLUSTERS = (
    "#1fb98d", "#8a63e8", "#e5483d", "#a9b028", "#3a62dc", "#a8703a", "#17899c", "#ad35b5", "#7d8a9c", "#4a9632",
    "#a83855", "#5d4fa8",
)  # fmt: skip
WEIGHT_TERMS = {"w": "inertia", "c1": "cognitive", "c2": "social"}
_FURTHER_TERMS = ("term-4", "term-5", "term-6")


class Colours:
    def __init__(self, roles: dict[str, str], ramp: dict[float, str]) -> None:
        """`ramp` colours a landscape, from its lowest cost at 0 to its highest at 1."""
        self.roles, self._ramp = roles, ramp

    def __call__(self, name: str, opacity: float = 1.0) -> QColor:
        """Returns the colour for the name of a role, or for a hex code."""
        colour = QColor(self.roles.get(name, name))
        colour.setAlphaF(opacity)
        return colour

    @cached_property
    def ramp(self) -> Array:
        """Returns the landscape's colours as 256 rows of (red, green, blue)."""
        stops = np.array([QColor(code).getRgb()[:3] for code in self._ramp.values()])  # type: ignore[index]
        return np.column_stack([np.interp(np.linspace(0, 1, 256), list(self._ramp), each) for each in stops.T]).round()


def series(index: int) -> str:
    return SERIES[index % len(SERIES)]


def cluster_colour(index: int) -> str:
    return CLUSTERS[index % len(CLUSTERS)]


def term_roles(names: Sequence[str]) -> dict[str, str]:
    """Returns each term's colour role.

    The three textbook terms have fixed colours, and the others take three in turn.
    """
    others = [name for name in names if name not in WEIGHT_TERMS.values()]
    return {name: _FURTHER_TERMS[others.index(name) % 3] if name in others else name for name in names}


_ON_LIGHT = {
    "inertia": "#a86500",
    "cognitive": "#0a6ebd",
    "social": "#c2368c",
    "side-0": "#1f6fd0",
    "side-1": "#b86e00",
}
_ON_LIGHT |= {"term-4": "#00805c", "term-5": "#6a4fd0", "term-6": "#5a6472", "alert": "#b3320b", "good": "#0b7a55"}
_ON_LIGHT |= {"warning": "#a86500"}
_ON_DARK = {"inertia": "#ffb733", "cognitive": "#6cc4ff", "social": "#ff8fd0", "side-0": "#6cc4ff", "side-1": "#ffb733"}
_ON_DARK |= {"term-4": "#9be86a", "term-5": "#c0b0ff", "term-6": "#e9edf3", "alert": "#ff9a70", "good": "#86d8b0"}
_ON_DARK |= {"warning": "#ffb733"}
_GLOW = {
    0: "#fffde8", 0.06: "#e9efc2", 0.2: "#8fcfa6", 0.36: "#489c98", 0.52: "#2f6c88", 0.68: "#274676", 0.84: "#1c2950",
    1: "#121a31",
}  # fmt: skip
_PRINT = {0: "#0f5c5a", 0.1: "#2c8a80", 0.28: "#74bfae", 0.5: "#bfe0d8", 0.75: "#e8f1f3", 1: "#ffffff"}

LIGHT = Colours(
    _ON_LIGHT
    | {"window": "#f4f5f7", "paper": "#ffffff", "card": "#f1f3f6", "hover": "#e7ebf1", "rule": "#d6dae1"}
    | {"ink": "#1b2028", "faint": "#5f6875", "accent": "#1f6fd0", "link": "#1a63bd", "tint": "#dde9f9"}
    | {"particle": "#1b2028", "rim": "#ffffff", "trail": "#39434f", "best": "#f0482a"}
    | {
        "tour": "#0b8560",
        "agreed": "#d99000",
        "unseen": "#c9ced6",
        "forbidden": "#b9a3ad",
        "settles": "#a9cdee",
        "swings": "#f6e2b8",
    },
    _PRINT,
)
DARK = Colours(
    _ON_DARK
    | {"window": "#1a202c", "paper": "#232b3a", "card": "#1a202c", "hover": "#2f394c", "rule": "#3a4456"}
    | {"ink": "#eef1f6", "faint": "#a2acbc", "accent": "#2878dc", "link": "#7db8ff", "tint": "#243a5c"}
    | {"settles": "#2f5f96", "swings": "#5c4d2c"},
    _GLOW,
)
# The pictures are dark, so that low cost can glow. For print and for bright rooms they use LIGHT.
NIGHT = Colours(
    DARK.roles
    | {"paper": "#0c111c", "card": "#182030", "hover": "#27334b", "rule": "#465166"}
    | {"particle": "#ffffff", "rim": "#0c111c", "trail": "#f3e6c4", "best": "#ff5a36"}
    | {"tour": "#7fdcc0", "agreed": "#ffb733", "unseen": "#3d434f", "forbidden": "#3b2433"},
    _GLOW,
)
