"""All that the user has set on a tab, as one value."""

from __future__ import annotations

from typing import NamedTuple

from app.model.choices import Choices
from app.model.display import Display


class Controls(NamedTuple):
    choices: Choices = Choices()
    side: int = 0  # the run that the panel edits
    display: Display = Display()
    speed: float = 3.0  # epochs a second
    playing: bool = False
    wants_to_play: bool = False  # stays true when it stops by itself, so that a restart, as of a mended plug-in, plays

    def with_playing(self, playing: bool) -> Controls:
        """As the user asks."""
        return self._replace(playing=playing, wants_to_play=playing)
