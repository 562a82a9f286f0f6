"""A tour as a bare list of cities, as Concorde writes it: a count, then the cities from 0."""

import re

import numpy as np

from psocore.support.arrays import Indices
from psocore.support.errors import InputError

_WHOLE_NUMBERS = re.compile(r"[-0-9\s,;\[\]()>]+")


def is_plain_tour(text: str) -> bool:
    """Returns whether the text has a count on its own line, followed by that many cities.

    A text with one city on each line is not accepted, because it looks like a table with one column.
    """
    count, _, rest = text.strip().partition("\n")
    if not (_WHOLE_NUMBERS.fullmatch(text) and count.strip() == str(len(words := rest.split()))):
        return False
    return len(rest.partition("\n")[0].split()) >= min(4, len(words)) and set(words) == set(map(str, range(len(words))))


def read_plain_tour(text: str, cities: int | None = None) -> Indices:
    """Returns the tour, with cities counted from 0.

    `cities` is the number of cities, if it is known. It helps to decide whether the first number is a count or a city.
    """
    numbers = [int(word) for word in re.findall(r"[0-9]{1,9}", re.sub(r"(?<![0-9])-1\s*$", "", text))]
    if not _WHOLE_NUMBERS.fullmatch(text):
        raise InputError("this is not a tour: it has no TOUR_SECTION, and is not a plain list of city numbers")
    counted = numbers[1:] if numbers[:1] in ([len(numbers) - 1], [len(numbers) - 2]) else []
    edges = numbers[2::3] if numbers[:2] == [(len(numbers) - 2) / 3] * 2 else []  # rows of start, end and length
    open_lists = [each[:-1] if len(each) > 1 and each[0] == each[-1] else each for each in (counted, edges, numbers)]
    tours = [
        each
        for each in open_lists
        if each and min(each) < 2 and sorted(each) == [*range(min(each), min(each) + len(each))]
    ]
    if not tours:
        raise InputError("this is not a tour: it must name every city once, counted from 0 or from 1")
    tour = next((each for each in tours if len(each) == cities), tours[0])
    return np.array(tour, np.int32) - min(tour)
