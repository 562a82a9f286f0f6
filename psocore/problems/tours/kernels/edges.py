"""Edge lengths, exactly as TSPLIB defines them."""

import math

import numpy as np

from psocore.files.metrics import Metric
from psocore.support.arrays import Array, Indices
from psocore.support.jit import compiled, inner

_PI = 3.141592  # TSPLIB's value: the published lengths depend on it
_EARTH_RADIUS = 6378.388
_MEAN_EARTH_RADIUS = 6371.0


def radians(degrees_and_minutes: Array) -> Array:
    """Converts GEO coordinates, which are written as DDD.MM, to the radians that `edge` expects."""
    degrees = np.trunc(degrees_and_minutes)
    return _PI * (degrees + 5 * (degrees_and_minutes - degrees) / 3) / 180


@inner
def edge(metric: int, data: Array, a: int, b: int) -> float:
    if metric == Metric.EXPLICIT:
        return data[a, b]
    dx, dy = data[a, 0] - data[b, 0], data[a, 1] - data[b, 1]
    if metric == Metric.EUC_2D:
        return np.floor(math.sqrt(dx * dx + dy * dy) + 0.5)
    if metric == Metric.EXACT:
        return math.sqrt(dx * dx + dy * dy)
    return _rarer_edge(metric, data, a, b)


@inner
def _rarer_edge(metric: int, data: Array, a: int, b: int) -> float:
    dx, dy = abs(data[a, 0] - data[b, 0]), abs(data[a, 1] - data[b, 1])
    dz = abs(data[a, 2] - data[b, 2]) if data.shape[1] == 3 else 0.0
    if metric == Metric.CEIL_2D:
        return np.ceil(math.sqrt(dx * dx + dy * dy))
    if metric == Metric.ATT:
        return np.ceil(math.sqrt((dx * dx + dy * dy) / 10))
    if metric == Metric.GEO:
        q1, q2, q3 = math.cos(dy), math.cos(dx), math.cos(data[a, 0] + data[b, 0])
        cosine = min(1.0, max(-1.0, ((1 + q1) * q2 - (1 - q1) * q3) / 2))
        return np.floor(_EARTH_RADIUS * math.acos(cosine) + 1)
    if metric == Metric.SPHERE:  # the haversine formula, which stays exact for near places
        half_chord = math.sin(dx / 2) ** 2 + math.cos(data[a, 0]) * math.cos(data[b, 0]) * math.sin(dy / 2) ** 2
        return 2 * _MEAN_EARTH_RADIUS * math.asin(math.sqrt(min(1.0, max(0.0, half_chord))))
    if metric == Metric.EUC_3D:
        return np.floor(math.sqrt(dx * dx + dy * dy + dz * dz) + 0.5)
    if metric in (Metric.MAN_2D.value, Metric.MAN_3D.value):
        return np.floor(dx + dy + dz + 0.5)
    return np.floor(max(dx, dy, dz) + 0.5)


@compiled
def between(metric: int, data: Array, starts: Indices, ends: Indices) -> Array:
    lengths = np.empty(len(starts))
    for i in range(len(starts)):
        lengths[i] = edge(metric, data, starts[i], ends[i])
    return lengths


@compiled
def tour_lengths(metric: int, data: Array, tours: Indices) -> Array:
    lengths = np.zeros(len(tours))
    for particle in range(len(tours)):
        for i in range(tours.shape[1]):
            lengths[particle] += edge(metric, data, tours[particle, i - 1], tours[particle, i])
    return lengths
