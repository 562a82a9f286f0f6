"""Makes a lesson without TOML: each view that a lecturer adds becomes a step of a lesson file."""

import tomllib
from pathlib import Path
from typing import Any

import tomli_w

from psocore.files.scenario import Scenario, scenario_table
from psocore.files.text import about, read_text, write_file
from psocore.files.toml import VERSION
from psocore.support import limits

_MARK = "# A Swarmscope lesson. Comments in this file are lost when the window adds a step to it.\n"
_SCENE = "problem", "settings", "changes", "touches", "versus"


def can_be_extended(path: Path, kind: str) -> bool:
    """Returns whether steps can be added to this file.

    A file written by a person is not changed, because its comments and layout would be lost.
    """
    try:
        text = path.read_text("utf-8")
        document = tomllib.loads(text)
        return text.startswith(_MARK) and document["format"] == VERSION and document["problem"]["kind"] == kind
    except (OSError, ValueError, KeyError, TypeError):
        return False


def add_step(path: Path, title: str, scenario: Scenario, step: dict[str, Any]) -> int:
    """Adds a step and returns its number.

    The step continues from the one before if it can, or else sets a new scene.
    """
    table = tomllib.loads(tomli_w.dumps(scenario_table(scenario, path.parent)))
    scene = {key: _without_results(table[key]) for key in _SCENE if key in table}
    if path.exists():
        with about(path):
            document = tomllib.loads(read_text(path).content)
    else:
        document = {"format": VERSION, "lesson": {"title": title, "speed": 10, "steps": []}} | scene
    steps = document["lesson"]["steps"]
    limits.check(len(steps) + 1, limits.LESSON_STEPS, "steps in a lesson")
    last_scene = next((each["scene"] for each in reversed(steps) if "scene" in each), document)
    goes_on = all(last_scene.get(key) == scene.get(key) for key in _SCENE)
    if not goes_on or (steps and steps[-1].get("run_to", 0) > scenario.epoch):
        step = step | {"scene": scene}
    steps.append(step | {"run_to": scenario.epoch})
    if plugins := list(dict.fromkeys([*document.get("plugins", ()), *table.get("plugins", ())])):
        document["plugins"] = plugins
    with about(f"cannot make the folder {path.parent}"):
        path.parent.mkdir(parents=True, exist_ok=True)
    write_file(path, _MARK + tomli_w.dumps(document, multiline_strings=True))
    return len(steps)


def _without_results(table: Any) -> Any:
    if not isinstance(table, dict):
        return table
    return {key: value for key, value in table.items() if key not in ("best_cost", "own_epoch")}
