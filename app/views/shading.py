"""Turns a grid of costs into colours. It touches no widget, so it can run in the background."""

from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QImage

from app.look.colours import Colours
from psocore.support.arrays import Array, Mask

UNDEFINED = "#6f7683"
_SAMPLES = 20_000
_CONTOURS = 12


class Shading(NamedTuple):
    """Maps costs to shades.

    A shade depends partly on the cost's rank, so that details show for any range of costs. It also depends on the
    cost's size, so that the deepest valley looks deepest.
    """

    costs: Array  # In rising order. It is empty if no cost is defined.
    shades: Array  # from 0 at the lowest cost to 1 at the highest

    @classmethod
    def of(cls, costs: Array, lowest: float = np.inf) -> "Shading":
        """Fits a shading to the costs. `lowest` is the true minimum, which a grid may miss."""
        sample = costs[~np.isnan(costs)]
        if not len(sample):
            return cls(sample, sample)
        ends = [min(sample.min(), lowest), sample.max()]
        # The sample is random, because regular steps could match the period of the function's ripples.
        if len(sample) > _SAMPLES:
            sample = np.random.default_rng(0).choice(sample, _SAMPLES)
        sample = np.unique([*ends, *sample])  # a plateau counts once, or it would take many colours
        knots = np.unique((np.linspace(0, 1, 100) ** 2.5 * (len(sample) - 1)).round().astype(int))
        sizes = (sample[knots] / 2 - ends[0] / 2) / (ends[1] / 2 - ends[0] / 2 or 1)
        by_rank = (knots / max(1, len(sample) - 1)) ** 0.33
        return cls(sample[knots], 0.66 * by_rank + 0.34 * sizes**0.45 if len(knots) > 1 else np.full(1, 0.7))

    def shade(self, costs: Array) -> Array:
        """Returns the shade of each cost, from 0 for the lowest to 255 for the highest."""
        if not len(self.costs):
            return np.zeros(costs.shape, np.uint8)
        shades = np.interp(np.nan_to_num(costs) / 2, self.costs / 2, self.shades)
        return (255 * np.nan_to_num(shades, posinf=0)).astype(np.uint8)  # the slope between tiny costs overflows

    def cost_at(self, shade: float) -> float:
        return 2 * float(np.interp(shade, self.shades, self.costs / 2))


def shaded_image(costs: Array, shading: Shading, colours: Colours, contours: bool = False) -> QImage:
    """Returns an image of the costs, whose first axis is x. Undefined places are hatched in grey."""
    costs = costs.T[::-1]
    shades, ramp = shading.shade(costs), colours.ramp.astype(np.uint32)
    pixels = (0xFF000000 | ramp[:, 0] << 16 | ramp[:, 1] << 8 | ramp[:, 2])[shades]
    if contours:
        edge = changes(shades.astype(int) * _CONTOURS // 256)
        pixels[edge] = (pixels[edge] >> 1 & 0x7F7F7F) + np.where(pixels[edge] & 0x8000, 0xFF101010, 0xFF485060)
    rows, columns = np.isnan(costs).nonzero()
    pixels[rows, columns] = np.where((rows + columns) % 10 < 2, 0xFF565C68, 0xFF000000 | int(UNDEFINED[1:], 16))
    return _image(pixels)


def image_of(colours: Array) -> QImage:
    """Makes an image from an array that holds (red, green, blue) at each (x, y)."""
    red, green, blue = np.clip(colours, 0, 255).astype(np.uint32).T[:, ::-1]
    return _image(0xFF000000 | red << 16 | green << 8 | blue)


def translucent_image(pixels: Array) -> QImage:
    """Makes an image from an array that holds 0xAARRGGBB at each (x, y)."""
    return _image(pixels.T[::-1], QImage.Format.Format_ARGB32)


def colours_of(image: QImage) -> Array:
    """Returns the image's (red, green, blue) at each (x, y). It is the reverse of `image_of`."""
    pixels = np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), image.width())[::-1].T
    return np.stack([pixels >> 16 & 255, pixels >> 8 & 255, pixels & 255], axis=-1).astype(np.float32)


def rgb(colours: Colours, name: str) -> Array:
    colour = colours(name)
    return np.array([colour.red(), colour.green(), colour.blue()], np.float32)


def changes(grid: Array) -> Mask:
    """Returns a mask of the cells that differ from the cell before them along any axis."""
    found = np.zeros(grid.shape, bool)
    for axis in range(grid.ndim):
        found |= np.diff(grid, axis=axis, prepend=grid.take([0], axis)) != 0
    return found


def _image(pixels: Array, format: QImage.Format = QImage.Format.Format_RGB32) -> QImage:
    pixels = np.ascontiguousarray(pixels, np.uint32)
    return QImage(pixels.data, pixels.shape[1], pixels.shape[0], format).copy()
