"""The user's own run, kept while a lesson or a run of an experiment has the tab."""

from typing import NamedTuple

from app.model.choices import Choices
from app.model.display import Display
from psocore.files.scenario import Scenario


class Kept(NamedTuple):
    scenario: Scenario | None  # None if the tab had not been opened yet
    choices: Choices
    display: Display
