"""The choice between a file's own distances and plain straight lines."""

from dataclasses import dataclass, replace

from psocore.core.parameters import Choice, Declared, declare
from psocore.files.instances import Cities
from psocore.files.metrics import Metric
from psocore.support.arrays import typical_gap

_COARSE = 2.5  # If neighbours are this close, rounding changes the length of an edge by a tenth on average.
_MEASURES = {
    "as-read": "As the file says: rounded as in TSPLIB, or over the globe for latitude and longitude.",
    "straight": "Straight lines between the cities as they are drawn, with no rounding.",
}


@dataclass(frozen=True, kw_only=True)
class TourOptions(Declared):
    distances: str = declare("as-read", "Distances", Choice(_MEASURES), "How the length of an edge is measured.")


def has_a_choice(cities: Cities) -> bool:
    return cities.metric not in (Metric.EXPLICIT, Metric.EXACT) and cities.metric.dimensions == 2


def straightened(cities: Cities) -> Cities:
    points = cities.data[:, ::-1] if cities.metric.is_geographic else cities.data
    return replace(cities, metric=Metric.EXACT, points=points) if has_a_choice(cities) else cities


def notes_on_distances(cities: Cities) -> list[str]:
    """Returns notes for the user if the file measures distances in a way that may be unexpected."""
    otherwise = ", set distances to straight (--distances straight)."
    if cities.metric is Metric.SPHERE:
        return [
            "Read as latitude and longitude: lengths are in km, on a sphere of radius 6,371 km. "
            f"For flat distances in degrees{otherwise}"
        ]
    if cities.metric in (Metric.EXPLICIT, Metric.EXACT, Metric.GEO) or typical_gap(cities.layout) >= _COARSE:
        return []
    rounding = f"{cities.metric.name} rounding makes every distance a whole number, which distorts such short edges."
    return [f"{rounding} For unrounded distances{otherwise}" if has_a_choice(cities) else rounding]
