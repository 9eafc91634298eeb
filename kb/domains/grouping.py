"""Group the lemmas of one part of speech, and leave out those that fit nowhere."""

from typing import NamedTuple

import numpy as np
from scipy.cluster.hierarchy import fcluster, ward

from .lexicon import Ints, Vectors

FEWEST_MEMBERS = 3
# Linkage takes memory by the square of this. Rarer lemmas join the domains that these make.
_MOST_FOUNDERS = 4000
_FEWEST_FOUNDERS, _FOUNDERS_SHARE = 100, 0.35
# The least central share is left out, but for any whose group is the nearest by a wide margin.
_MISFITS, _WIDE_MARGIN = 0.15, 0.5


class Grouping(NamedTuple):
    """The rows that have a group, their groups, and each one's cosine with its fellows."""

    rows: Ints
    groups: Ints
    centrality: Vectors


def directions(vectors: Vectors) -> Vectors:
    """The vectors less their mean, at length 1."""
    return _unit(vectors - vectors.mean(axis=0))


def group(vectors: Vectors, k: int) -> Grouping:
    """At most k groups of the rows, which stand in falling order of frequency.

    The commoner rows have the surer vectors, so they found the groups by Ward's method, and
    the rest join the nearest.
    """
    points = directions(vectors)
    usual = max(_FEWEST_FOUNDERS, 2 * k, round(_FOUNDERS_SHARE * len(points)))
    founders = min(len(points), _MOST_FOUNDERS, usual)
    distances = 1 - points[:founders] @ points[:founders].T
    pairs = np.maximum(distances[np.triu_indices(founders, 1)], 0)
    labels = fcluster(ward(pairs), k, "maxclust") - 1
    centres = _unit(_sums(points[:founders], labels))
    labels = np.concatenate([labels, (points[founders:] @ centres.T).argmax(axis=1)])
    others = _unit(_sums(points, labels)[labels] - points)
    centrality = np.einsum("ij,ij->i", points, others)
    rivals = points @ centres.T
    rivals[np.arange(len(points)), labels] = -1
    is_clear = centrality - rivals.max(axis=1) >= _WIDE_MARGIN
    fits = (centrality > 0) & (is_clear | (centrality >= np.quantile(centrality, _MISFITS)))
    fits &= np.bincount(labels, fits)[labels] >= FEWEST_MEMBERS
    return Grouping(np.flatnonzero(fits), labels[fits], centrality[fits])


def _sums(points: Vectors, labels: Ints) -> Vectors:
    sums = np.zeros((labels.max() + 1, points.shape[1]), np.float32)
    np.add.at(sums, labels, points)
    return sums


def _unit(vectors: Vectors) -> Vectors:
    lengths = np.linalg.norm(vectors, axis=1, keepdims=True)
    # What is left of a vector less its equal is rounding, and has no direction.
    return np.asarray(vectors / np.where(lengths > 1e-5, lengths, np.inf), np.float32)
