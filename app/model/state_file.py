"""Keeps a tab's work on disk between starts.

The file is an ordinary scenario. Its first line is a comment that holds the rest, as JSON: the choices, the display and
the speed. So one write saves all of it, and a file that cannot be restored can still be opened by hand.
"""

import json
import shutil
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from app.model.choices import Choices
from app.model.controls import Controls
from app.model.display import OVERLAYS, Display
from app.model.mode import SavedState
from psocore.core.kinds import KINDS
from psocore.core.problem import Origin, Problem
from psocore.files.needed_plugins import PluginsNeeded
from psocore.files.scenario import Scenario, problem_table, read_problem, read_scenario, write_scenario
from psocore.files.sources import open_problem
from psocore.files.text import write_file
from psocore.files.toml import Section
from psocore.support.errors import InputError

MOST_BYTES = 64_000_000
# These overlays are not restored, because they would make the start slow or confusing.
_FOR_THE_MOMENT = {"surface", "follow", "success-map"}
_DAMAGE = InputError, ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError


class StateFile:
    def __init__(self, kind: str, folder: Path, older: Mapping[str, Any] | None = None) -> None:
        """`older` holds what earlier releases saved in the preferences. It is used until the file exists."""
        self.kind, self.path, self._older = kind, folder / f"{kind}.toml", older or {}
        # If this file exists at the next start, the program crashed while loading.
        self._marker = self.path.with_suffix(".loading")
        self.plugins_needed: list[Path] = []  # The last file that could not be loaded needs these plug-ins.

    def first_sample(self) -> tuple[Scenario, Controls]:
        problem = open_problem(self.kind, KINDS[self.kind].first_sample)
        return Choices().scenario(problem), Controls()

    def load(self, path: Path | None = None) -> tuple[Scenario, Controls]:
        """Reads the saved work. Call `end_loading` after the swarm has been placed, or after placing has failed."""
        path, self.plugins_needed = path or self.path, []
        if not path.exists():
            return self._from_preferences()
        if self._marker.exists():
            raise InputError("the program ended while it was opening that work")
        try:
            with suppress(OSError):
                self._marker.touch()
            if path.stat().st_size > MOST_BYTES:
                raise InputError(f"its file is larger than {MOST_BYTES // 10**6} MB")
            return self._read(path.read_text("utf-8"))
        except PluginsNeeded as needed:
            self.plugins_needed = [path.resolve() for path in needed.paths]
            raise
        except (OSError, *_DAMAGE) as error:
            raise error if isinstance(error, InputError) else InputError("its file is damaged") from None

    def end_loading(self) -> None:
        with suppress(OSError):
            self._marker.unlink()

    def set_aside(self) -> Path | None:
        """Keeps a file that could not be loaded under another name, and returns the new path or None.

        A file that only lacks its plug-in is copied instead of moved, so it is offered again at the next start.
        """
        earlier = self.path.with_stem(f"{self.kind}-earlier")
        with suppress(OSError):
            shutil.copyfile(self.path, earlier) if self.plugins_needed else self.path.replace(earlier)
            return earlier
        return None

    def save(self, saved: SavedState) -> None:
        problem, (choices, side, display, speed, *_) = saved.scenario.problem, saved.controls
        window = {
            "sides": choices.sides,
            "seed": choices.seed,
            "waiting": sorted(choices.waiting),
            "side": side,
            "speed": speed,
            "overlays": sorted(display.overlays),
            "axes": display.axes,
            "selected": display.selected,
            "view": display.view,
            "strip_folded": display.is_strip_folded,
            "loaded_tour": display.loaded_tour,
            "origin": problem.origin,
            "untouched": problem.untouched and [problem_table(problem.untouched), problem.untouched.origin],
        }
        text = f"# {json.dumps(window)}\n{write_scenario(saved.scenario, self.path.parent)}"
        if len(text) > MOST_BYTES:
            raise InputError(f"it would take more than {MOST_BYTES // 10**6} MB")
        with suppress(OSError):  # If this fails, the write below fails too and reports the cause.
            self.path.parent.mkdir(parents=True, exist_ok=True)
        write_file(self.path, text)

    def _read(self, text: str) -> tuple[Scenario, Controls]:
        scenario = read_scenario(text, self.path.parent)
        if scenario.problem.kind != self.kind:
            raise InputError("its file belongs to another tab")
        try:
            return self._with_window(scenario, json.loads(text.partition("\n")[0].removeprefix("# ")))
        except _DAMAGE:  # Only the first line is damaged, so the run itself can still be restored.
            choices = Choices.behind(scenario.problem, [plan.settings for plan in scenario.plans])
            return scenario, Controls(choices)

    def _with_window(self, scenario: Scenario, window: dict[str, Any]) -> tuple[Scenario, Controls]:
        problem = _with_origin(scenario.problem, window["origin"])
        if window["untouched"]:
            table, origin = window["untouched"]
            problem.untouched = _with_origin(read_problem(Section(table), self.path.parent), origin)
        waiting = frozenset((int(side), str(name)) for side, name in window["waiting"])
        choices = Choices(tuple(map(dict, window["sides"])), window["seed"], waiting).fitted_to(problem)
        choices.scenario(problem)
        across, up = map(int, window["axes"])
        display = Display(
            overlays=_overlays(window["overlays"]),
            selected=None if window["selected"] is None else max(0, int(window["selected"])),
            view=str(window.get("view", "")),
            is_strip_folded=bool(window.get("strip_folded")),
            axes=(across, up),
            loaded_tour=window["loaded_tour"] and tuple(window["loaded_tour"]),
            made_for=problem,
        )
        usual_axes = Display().adapted_to(problem).axes
        if (
            len(choices.sides) != len(scenario.plans)
            or not (display.axes == usual_axes or (across != up and {across, up} <= set(range(len(problem.axes)))))
            or sorted(display.loaded_tour or ()) != list(range(len(display.loaded_tour or ())))
        ):
            raise ValueError
        controls = Controls(choices, max(0, int(window["side"])), display, max(1.0, float(window["speed"])))
        return scenario._replace(problem=problem), controls

    def _from_preferences(self) -> tuple[Scenario, Controls]:
        older = self._older
        try:
            source = str(older.get("source", KINDS[self.kind].first_sample))
            problem = open_problem(self.kind, source, **older.get("options", {}))
            choices = Choices((dict(older.get("settings", {})),), older.get("seed"))
            display = Display(_overlays(older.get("overlays", Display().overlays)))
            controls = Controls(choices, display=display, speed=older.get("speed", Controls().speed))
            return choices.scenario(problem), controls
        except _DAMAGE:
            return self.first_sample()


def _overlays(names: Any) -> frozenset[str]:
    return frozenset(names) & (OVERLAYS.keys() - _FOR_THE_MOMENT)


def _with_origin(problem: Problem, origin: list[Any] | None) -> Problem:
    """Returns the problem with its origin restored.

    A scenario holds only the points, so the name of their sample or file is saved separately.
    """
    if origin is None:
        problem.origin = None
        return problem
    source, columns, sheet = origin
    if source in KINDS[problem.kind].samples() and problem.origin is None and not columns:
        return open_problem(problem.kind, source, **problem.option_values())
    problem.origin = Origin(str(source), columns and tuple(map(int, columns)), sheet and str(sheet))
    return problem
