"""A frame in words."""

from app.runs.frame import Frame
from psocore.core.choosing import settings_used
from psocore.core.parameters import Choice
from psocore.core.settings import Settings
from psocore.core.snapshot import Snapshot
from psocore.files.scenario import SIDE_NAMES
from psocore.support.wording import counted, listing, number


def best_of(snapshot: Snapshot, digits: int = 6) -> str:
    return number(snapshot.best_cost, digits) if snapshot.found_any else "none yet"


def headline(frame: Frame) -> str:
    if len(frame.snapshots) == 1:
        return f"Best {frame.problem.cost_label.lower()}  {best_of(frame.snapshots[0])}"
    return "   ".join(
        f"{name}:\N{NO-BREAK SPACE}{best_of(snapshot, 5)}"
        for name, snapshot in zip(SIDE_NAMES, frame.snapshots, strict=True)
    )


def details(frame: Frame, longest: int) -> str:
    if len(frame.snapshots) == 1:
        return "\n".join([f"Epoch {frame.epoch}", *_facts(frame.snapshots[0], longest)])
    sides = zip(SIDE_NAMES, frame.snapshots, strict=True)
    return "\n".join(
        f"{name}: {counted(snapshot.evaluations, 'evaluation')}\n{_facts(snapshot, longest)[0]}"
        for name, snapshot in sides
    )


def _facts(snapshot: Snapshot, longest: int) -> list[str]:
    """The solution comes after the shorter facts, so that a long one does not push them out of sight."""
    if not snapshot.found_any:
        return ["The function is undefined at every point tried so far."]
    solution, *others = (f"{fact.label}: {_shortened(fact.text, longest)}" for fact in snapshot.facts if fact.label)
    outside = (
        [f"Outside the bounds: {snapshot.outside.sum()} of {len(snapshot.outside)}"] if snapshot.outside.any() else []
    )
    return [*others, solution, *outside]


def _shortened(text: str, most: int) -> str:
    return text if len(text) <= most else text[:most].rpartition(" ")[0] + "…"


def why_stopped(frame: Frame) -> str:
    if len(frame.snapshots) == 1:
        return f"Stopped: {frame.snapshots[0].stop_message}." if frame.stopped else ""
    sides = zip(SIDE_NAMES, frame.snapshots, strict=True)
    return " ".join(f"{name} stopped: {snapshot.stop_message}." for name, snapshot in sides if snapshot.stop_reason)


def status(frame: Frame, side: int) -> str:
    snapshot, optimum = frame.snapshots[side], frame.problem.optimum
    parts = [
        f"Epoch {snapshot.epoch} / {snapshot.settings.max_epochs}",
        f"Best {best_of(snapshot)}",
        f"{optimum.label} {number(optimum.cost)}" if optimum else "",
        f"Seed {snapshot.settings.seed}",
        f"Method {snapshot.method}",
        f"Evaluations {snapshot.evaluations:,}",
        f"Stopped: {snapshot.stop_reason}" if snapshot.stop_reason else "",
    ]
    return (f"{SIDE_NAMES[side]}:  " if len(frame.snapshots) > 1 else "") + "     ".join(filter(None, parts))


def side_titles(frame: Frame) -> list[str]:
    """What sets each of two runs apart."""
    if len(frame.snapshots) == 1:
        return [""]
    first, second = (snapshot.settings for snapshot in frame.snapshots)
    titles = []
    for side, snapshot in zip(SIDE_NAMES, frame.snapshots, strict=True):
        names = [
            name for name in settings_used(snapshot.problem, snapshot.settings) if name in first.differences(second)
        ]
        names.sort(
            key=lambda name: not isinstance(snapshot.settings.parameter(name).kind, Choice)
        )  # names before numbers
        words = (
            [snapshot.method]
            if "method" in names
            else [f"{name.replace('_', ' ')} = {_value(name, snapshot.settings)}" for name in names]
        )
        titles.append(f"{side}: {listing(words, 4)}" if words else f"{side}: same settings")
    return titles


def _value(name: str, settings: Settings) -> str:
    value = getattr(settings, name)
    return number(value, 4) if isinstance(value, float) else settings.parameter(name).write(value)
