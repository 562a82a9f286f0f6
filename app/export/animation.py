"""An animated GIF of a run, replayed from its start."""

import io
from collections.abc import Callable

import numpy as np
from PIL import Image
from PySide6.QtGui import QImage

from app.export.figure import Figure
from app.export.pictures import image_of
from app.model.display import Instant
from app.model.run_state import RunState

_MOST_FRAMES = 120
_WIDEST = 1000
_EPOCH_MILLISECONDS = 200
_LAST_MILLISECONDS = 1500


class Film:
    """Collects the frames of a GIF. Call `shoot` with the state at each of `epochs` in order, then call `encode`."""

    def __init__(self, figure: Figure, last_epoch: int) -> None:
        self._figure = figure
        self.epochs = np.unique(np.linspace(0, last_epoch, _MOST_FRAMES).round().astype(int)).tolist()
        self._glide_frames = min(4, _MOST_FRAMES // len(self.epochs))
        self._pictures: list[Image.Image] = []
        self._shot = -1

    def shoot(self, state: RunState) -> None:
        if state.epoch == self._shot:  # the run has stopped early
            return
        steps, scale = self._glide_frames if state.epoch else 1, min(1, _WIDEST / self._figure.size.width())
        self._shot = state.epoch
        for step in range(1, steps + 1):
            self._figure.present(state, Instant(step / steps))
            self._pictures.append(pillow_image(image_of(self._figure, scale)))

    def encode(self, check: Callable[[], None] = lambda: None) -> bytes:
        """Returns the GIF as bytes. It uses no Qt object, so it can run in the background."""
        each = max(50, _EPOCH_MILLISECONDS // self._glide_frames if self._glide_frames > 1 else 80) // 10 * 10
        return gif_bytes(self._pictures, each, check)


def pillow_image(image: QImage) -> Image.Image:
    image = image.convertToFormat(QImage.Format.Format_RGB888)
    size, pixels = (image.width(), image.height()), bytes(image.constBits())
    return Image.frombytes("RGB", size, pixels, "raw", "RGB", image.bytesPerLine())


def gif_bytes(pictures: list[Image.Image], milliseconds: int, check: Callable[[], None] = lambda: None) -> bytes:
    """Returns the pictures as a GIF. All frames share one palette, so that only the parts that move are stored."""
    palette, frames = _palette_for(pictures[:: max(1, len(pictures) // 3)]), []
    for picture in pictures:
        check()
        frames.append(picture.quantize(palette=palette, dither=Image.Dither.NONE))
    file, durations = io.BytesIO(), [milliseconds] * (len(frames) - 1) + [_LAST_MILLISECONDS]
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=durations, loop=0, optimize=True)
    return file.getvalue()


def _palette_for(samples: list[Image.Image]) -> Image.Image:
    """Returns a palette. Half of its colours suit the large areas, and half suit the rare colours of small marks."""
    sheet = Image.fromarray(np.concatenate([np.asarray(picture) for picture in samples]))
    halves = (
        sheet.quantize(127, way).getpalette() or [] for way in (Image.Quantize.MEDIANCUT, Image.Quantize.MAXCOVERAGE)
    )
    palette = Image.new("P", (1, 1))
    palette.putpalette([level for half in halves for level in half[: 3 * 127]])
    return palette
