"""Join catena-pairs into phrase rules (Dunn 2017, Table 10)."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterator, Mapping
from itertools import groupby

from .matrix import LEFT, RIGHT, Catenae, Pair, Tags
from .rules import Rule


class Joiner:
    """The paths that lead from each head through a set of catena-pairs."""

    def __init__(self, catenae: Catenae) -> None:
        self._catenae = catenae
        self._after: defaultdict[str, list[str]] = defaultdict(list)
        self._before: defaultdict[str, list[str]] = defaultdict(list)
        distinct = {(a, b): end for (a, b), end in sorted(catenae.items()) if a != b}
        for (left, right), end in distinct.items():
            self._after[left].append(right)
            if end == RIGHT:
                self._before[right].append(left)
        headed = [pair for pair, end in distinct.items() if end == LEFT]
        left_heads = {head for head, _ in headed}
        # Line 2: where X is itself a head, what it joins can stand in its place, as in (6g).
        stand_ins = {(h, y) for h, x in headed if x in left_heads for y in self._after[x] if y != h}
        self._openings = {*headed, *(stand_ins - catenae.keys())}

    @property
    def links(self) -> set[Pair]:
        """Every two tags that can be neighbours in a rule."""
        return self._openings | self._catenae.keys()

    def join(self, max_words: int, observed: Container[Tags] | None = None) -> dict[Tags, int]:
        """Sequences with their heads' indexes. Given `observed`, each join is pruned to it."""
        return dict(self._paths(max_words, observed, iter_prune=True))

    def rules(
        self, runs: Mapping[Tags, int], max_words: int, min_freq: int, iter_prune: bool
    ) -> dict[Tags, Rule]:
        """The joined sequences that occur in the runs, with tags repeated where P + P = P."""
        counts: Counter[Tags] = Counter()
        for run, count in runs.items():
            for start in range(len(run) - 1):
                for stop in range(start + 2, min(start + max_words, len(run)) + 1):
                    counts[run[start:stop]] += count
        merged = {
            tags: tuple(tag for tag, _ in groupby(tags))
            for tags, count in counts.items()
            if count >= min_freq
        }
        heads = dict(self._paths(max_words, set(merged.values()), iter_prune))
        rules = {}
        for tags, path in merged.items():
            if len(path) == 1:
                rules[tags] = Rule(0 if self._catenae[tags[0], tags[0]] == LEFT else len(tags) - 1)
            elif path in heads:
                complement = (tags.index(path[1]), len(tags))
                rules[tags] = Rule(len(tags) - 1) if heads[path] else Rule(0, complement)
        return rules

    def _paths(
        self, max_words: int, observed: Container[Tags] | None, iter_prune: bool
    ) -> Iterator[tuple[Tags, int]]:
        """End-prune never builds the unobserved paths either, but counts them as further joins."""

        def seen(paths: list[Tags]) -> list[Tags]:
            return [path for path in paths if observed is None or path in observed]

        paths = seen([(x, head) for head, lefts in self._before.items() for x in lefts])
        while paths:
            path = paths.pop()
            yield path, len(path) - 1
            if len(path) < max_words:
                paths += seen([(y, *path) for y in self._before.get(path[0], ()) if y not in path])

        paths = seen(sorted(self._openings))
        while paths:
            path = paths.pop()
            # Once a pair points back at the head, only pairs that do the same can follow.
            closed = self._catenae.get((path[-2], path[-1])) == RIGHT
            joins: list[Tags] = [
                (*path, y)
                for y in self._after.get(path[-1], ())
                if y not in path and not (closed and self._catenae[path[-1], y] == LEFT)
            ]
            reaches_head = closed or (
                (path[-2], path[-1]) not in self._catenae and path[-1] in self._before
            )
            if reaches_head or not (seen(joins) if iter_prune else joins):
                yield path, 0
            if len(path) < max_words:
                paths += seen(joins)
