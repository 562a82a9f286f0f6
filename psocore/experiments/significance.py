"""Whether a difference between two sets of runs is more than chance. Experiments, lessons and the card all ask here."""

import math
from collections.abc import Sequence

import numpy as np

from psocore.support.arrays import Array

LEVEL = 0.05


def _ranks(values: Array) -> tuple[Array, Array]:
    """Returns the rank of each value, and how often each distinct value occurs. Equal values share their mean rank."""
    _, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    return (counts.cumsum() - (counts - 1) / 2)[which], counts.astype(float)


def rank_test(first: Array, second: Array) -> float:
    """Returns the two-sided p-value of the Mann-Whitney test.

    It uses the normal approximation, corrected for ties and continuity.
    """
    (ranks, ties), m, n = _ranks(np.concatenate([first, second])), len(first), len(second)
    excess = abs(ranks[:m].sum() - m * (m + n + 1) / 2)
    variance = m * n / 12 * (m + n + 1 - (ties**3 - ties).sum() / ((m + n) * (m + n - 1)))
    return min(1.0, math.erfc((excess - 0.5) / math.sqrt(2 * variance))) if variance > 1e-9 else 1.0


def is_ahead(first: Array, second: Array, tests: int = 1) -> bool:
    """Returns whether the first scores are significantly lower.

    With several `tests`, Bonferroni's correction applies.
    """
    first, second = (np.where(np.isnan(each), np.inf, each) for each in (first, second))
    ranks = _ranks(np.concatenate([first, second]))[0]
    return bool(ranks[: len(first)].mean() < ranks.mean()) and rank_test(first, second) * tests < LEVEL


def leader(scores: Sequence[Array] | Array) -> int | None:
    """Returns which of two sides is significantly ahead, if one is."""
    return next((side for side in (0, 1) if is_ahead(scores[side], scores[1 - side])), None)
