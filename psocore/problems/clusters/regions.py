"""Voronoi cells: the part of the plane that is nearest to each centre."""

from psocore.support.arrays import Array

Polygon = list[tuple[float, float]]


def nearest_regions(centres: Array, low: Array, high: Array) -> list[Polygon]:
    """Returns the region of each centre. It starts as the whole box, and parts nearer to other centres are cut off."""
    (left, bottom), (right, top), spots = low.tolist(), high.tolist(), centres.tolist()
    regions = []
    for x, y in spots:
        region = [(left, bottom), (right, bottom), (right, top), (left, top)]
        for other_x, other_y in spots:
            middle_x, middle_y = (x + other_x) / 2, (y + other_y) / 2
            region = _cut(region, [(a - middle_x) * (other_x - x) + (b - middle_y) * (other_y - y) for a, b in region])
        regions.append(region)
    return regions


def _cut(polygon: Polygon, heights: list[float]) -> Polygon:
    """Returns the part of the polygon where the height is zero or less. `heights` has a value for each corner."""
    if max(heights, default=0) <= 0:
        return polygon
    kept = []
    for index, (x, y) in enumerate(polygon):
        (last_x, last_y), last, height = polygon[index - 1], heights[index - 1], heights[index]
        if (last > 0) != (height > 0):
            share = last / (last - height)
            kept.append((last_x + share * (x - last_x), last_y + share * (y - last_y)))
        if height <= 0:
            kept.append((x, y))
    return kept
