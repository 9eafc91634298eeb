"""The paper's catena and head classifiers (Dunn 2017, Tables 6 and 8)."""

import math
from collections import defaultdict
from statistics import fmean, pstdev

from .matrix import LEFT, RIGHT, Catenae, Pair, PairMatrix

_OTHER_END = {LEFT: RIGHT, RIGHT: LEFT}


def classify_pairs(matrix: PairMatrix, min_pair_freq: int, head_filling: bool) -> Catenae:
    """Accept pairs as a falling threshold reaches them, unless earlier ones rule them out."""
    catenae: Catenae = {}
    directions: dict[str, str] = {}
    from_left: defaultdict[str, float] = defaultdict(float)
    from_right: defaultdict[str, float] = defaultdict(float)
    for (left, right), cell in matrix.cells.items():
        from_left[left] += cell.rl
        from_right[right] += cell.lr
    for left, right in _in_passing_order(matrix):
        # Constraint B.
        if matrix.cells[left, right].frequency < min_pair_freq or (right, left) in catenae:
            continue
        predicted = LEFT if from_left[left] - from_right[right] > 0 else RIGHT
        for end in (predicted, _OTHER_END[predicted]) if head_filling else (predicted,):
            # Constraint A. A pair that neither end can head is left out, which is constraint C.
            if directions.setdefault(left if end == LEFT else right, end) == end:
                catenae[left, right] = end
                break
    for tag in _repeatable_tags(matrix, min_pair_freq):
        catenae[tag, tag] = directions.get(tag, RIGHT)
    return catenae


def _in_passing_order(matrix: PairMatrix) -> list[Pair]:
    """The pairs whose CC reaches a positive Θ: by the round in which it does, then by frequency."""
    frequencies = [cell.frequency for cell in matrix.cells.values()]
    if not frequencies:
        return []
    highest, delta = max(frequencies), pstdev(frequencies) / 10 or 1
    leanings = matrix.leanings()
    passing = []
    for (left, right), cell in matrix.cells.items():
        cc = leanings[left] - leanings[right]
        rounds = max(0, math.ceil((highest - cc) / delta))
        if highest - rounds * delta > 0:
            passing.append((rounds, -cell.frequency, (left, right)))
    return [pair for _, _, pair in sorted(passing)]


def _repeatable_tags(matrix: PairMatrix, min_pair_freq: int) -> list[str]:
    """P + P = P where the pair is commoner than the mean of such pairs."""
    doubles = {a: cell.frequency for (a, b), cell in matrix.cells.items() if a == b}
    mean = fmean(doubles.values()) if doubles else 0
    return [tag for tag, count in doubles.items() if count > mean and count >= min_pair_freq]
