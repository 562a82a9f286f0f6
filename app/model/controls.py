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
    # This stays true when playback stops by itself, so that a restart (for example, after a plug-in was corrected)
    # plays again.
    wants_to_play: bool = False

    def with_playing(self, playing: bool) -> Controls:
        """Returns the controls after the user has asked to play or to pause."""
        return self._replace(playing=playing, wants_to_play=playing)
