"""The ways to measure the distance between two cities. TSPLIB defines all of them except EXACT and SPHERE."""

from enum import IntEnum


class Metric(IntEnum):
    EXPLICIT = 0
    EUC_2D = 1
    EXACT = 2  # Euclidean and unrounded, for tables of points
    CEIL_2D = 3
    ATT = 4
    GEO = 5
    MAN_2D = 6
    MAX_2D = 7
    EUC_3D = 8
    MAN_3D = 9
    MAX_3D = 10
    SPHERE = 11  # great circles in km, between latitudes and longitudes in decimal degrees

    @property
    def dimensions(self) -> int:
        return 3 if self.name.endswith("3D") else 2

    @property
    def is_geographic(self) -> bool:
        """Returns whether the coordinates are latitude and longitude, in that order."""
        return self in (Metric.GEO, Metric.SPHERE)
