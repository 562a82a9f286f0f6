"""Feeds damaged input to each parser: `python -m tests.benchmarks.fuzz [SECONDS [PARSER…]]`."""

import sys
import time
import traceback
import warnings

import numpy as np

from tests.psocore.files.damage import READERS, attempt


def fuzz(name, seconds):
    rng, faults, tried, accepted, slowest = np.random.default_rng(), set(), 0, 0, 0
    end = time.perf_counter() + seconds
    while (began := time.perf_counter()) < end:
        try:
            accepted += attempt(name, rng)
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            if (fault := (type(error), place.filename, place.lineno)) not in faults:
                faults.add(fault)
                print(f"{error!r:.200} at {place.filename}:{place.lineno} from {error.__notes__[0]:.600}")
        tried, slowest = tried + 1, max(slowest, time.perf_counter() - began)
    print(
        f"{name}: {tried:,} inputs, {accepted:,} accepted, {len(faults)} kinds of fault, slowest {slowest:.2f} s",
        flush=True,
    )
    return len(faults)


if __name__ == "__main__":
    warnings.simplefilter("error")
    sys.exit(bool(sum(fuzz(name, float(sys.argv[1]) if sys.argv[1:] else 180) for name in sys.argv[2:] or READERS)))
