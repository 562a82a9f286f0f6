"""Reading the records, and comparing with them."""

import json
import math
from pathlib import Path

import pytest

RECORDS = Path(__file__).parent / "records"
RELEASES = ["b334f7a", "f17b998"]  # the commits of 1.0 and 1.1, oldest first

# Far above what another processor's rounding grows to in a short run, and far below the effect of another draw.
RELATIVE, ABSOLUTE = 1e-7, 1e-10


def recorded(name, releases=RELEASES):
    """The records of these releases together. No case is in two of them."""
    paths = [path for release in releases if (path := RECORDS / release / f"{name}.json").exists()]
    return {case: record for path in paths for case, record in json.loads(path.read_text("utf-8")).items()}


def with_slow_marks(cases, *words):
    """The cases as parameters of a test. Those with one of the words in their name are marked as slow."""
    return [pytest.param(case, marks=[pytest.mark.slow] * any(word in case for word in words)) for case in cases]


def plain(value):
    """As JSON would hold it: with lists for arrays and tuples."""
    return json.loads(json.dumps(value, default=lambda array: array.tolist()))


def assert_kept(then, now):
    found = list(departures(then, plain(now)))
    assert not found, "\n".join(found)


def departures(then, now, place=""):
    """Where `now` has lost or changed something. It may have further keys, and a CSV file further columns."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key in then:
            yield from departures(then[key], now[key], f"{place}/{key}") if key in now else [f"{place}/{key} is gone"]
    elif place.endswith("/header"):
        yield from departures(then, [column for column in now if column in then], f"{place}'s order")
    elif isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        for index, pair in enumerate(zip(then, now, strict=True)):
            yield from departures(*pair, f"{place}/{index}")
    elif not is_same(then, now):
        yield f"{place} was {then!r}, and is {now!r}"


def is_same(then, now):
    if type(then) is float and type(now) in (int, float):
        return math.isclose(then, now, rel_tol=RELATIVE, abs_tol=ABSOLUTE)
    return type(then) is type(now) and then == now
