"""The spelling of unknown words, which costs the same under a grammar and under the baseline."""

import math
from collections import Counter
from collections.abc import Iterable

END = 256
"""What follows a word's last byte."""
_CONTEXT = 2


class Speller:
    """A trigram model of the UTF-8 bytes of the training vocabulary, with Witten-Bell smoothing."""

    def __init__(self, vocabulary: Iterable[str]) -> None:
        self._seen: Counter[tuple[int, ...]] = Counter()
        longest = Counter(gram for word in vocabulary for gram in _grams(word))
        for gram, count in longest.items():
            for skipped in range(len(gram)):
                self._seen[gram[skipped:]] += count
        self._kinds = Counter(gram[:-1] for gram in self._seen)
        self._totals: Counter[tuple[int, ...]] = Counter()
        for gram, count in self._seen.items():
            self._totals[gram[:-1]] += count

    def probability(self, gram: tuple[int, ...]) -> float:
        """P(its last byte | the others)."""
        if not gram:
            return 1 / (END + 1)
        shorter, kinds = self.probability(gram[1:]), self._kinds[gram[:-1]]
        if not kinds:
            return shorter
        return (self._seen[gram] + kinds * shorter) / (self._totals[gram[:-1]] + kinds)

    def bits(self, word: str) -> float:
        """The cost of a word, with its end."""
        return -sum(math.log2(self.probability(gram)) for gram in _grams(word))


def _grams(word: str) -> Iterable[tuple[int, ...]]:
    padded = (*[END] * _CONTEXT, *word.encode(), END)
    return zip(*(padded[skipped:] for skipped in range(_CONTEXT + 1)), strict=False)
