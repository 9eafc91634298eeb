"""A few real examples of every construction at once, cut into the words of each slot."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ..corpus.excerpts import with_excerpts
from ..corpus.stored import Corpus
from ..corpus.words import fold_word
from ..store.session import Session
from .matching import Matcher, Matches
from .pages import Page
from .stored import Variants
from .trie import Ints
from .units import UnitScheme

CONTEXT_TOKENS = 6
SAMPLE_TOKENS = 250_000


class Example(NamedTuple):
    """The words of slots from left to right, with the text before each and after the last."""

    before: Sequence[str]
    fillers: Sequence[str]
    after: str
    slots: Sequence[int]
    """The number of the slot that each fills."""
    variant: int = 1


class _Chosen(NamedTuple):
    construction: int
    variant: int
    sentence_id: int
    marks: list[tuple[int, int]]
    """Each token's position and slot, from left to right."""


def find_examples(
    session: Session,
    corpus: Corpus,
    scheme: UnitScheme,
    patterns: Mapping[int, Variants],
    most: int,
) -> dict[int, list[Example]]:
    """Up to `most` for each construction, in different words where it has them.

    A large corpus is sampled, and searched whole only for those that the sample lacks.
    """
    every = math.ceil(session.value(f"SELECT count(*) FROM {corpus.codes}") / SAMPLE_TOKENS)
    parts = [replace(corpus, condition=f"hash(sentence_id) % {every} = 0")] * (every > 1) + [corpus]
    chosen: dict[int, list[_Chosen]] = defaultdict(list)
    for part in parts:
        wanted = {number: own for number, own in patterns.items() if number not in chosen}
        for page, matches in Matcher(session, part, scheme, wanted) if wanted and most else ():
            for one in _some(page, matches, 2 * most):
                if len(chosen[one.construction]) < 2 * most:
                    chosen[one.construction].append(one)
    examples = _spelled(session, corpus, [one for some in chosen.values() for one in some])
    return {number: _varied(found)[:most] for number, found in examples.items()}


def spread_sample(matches: Matches, most: int) -> Ints:
    """The indexes of up to `most` matches of each construction, the same from run to run."""
    scattered = (matches.first.astype(np.int64) * 31 + matches.last) * 2654435761 % 2**32
    order = np.argsort(matches.construction.astype(np.int64) << 32 | scattered, kind="stable")
    numbers = matches.construction[order]
    return order[np.arange(len(order)) - np.searchsorted(numbers, numbers) < most]


def _some(page: Page, matches: Matches, most: int) -> list[_Chosen]:
    some = matches.taken(spread_sample(matches, most))
    marks = list(zip(page.position[some.token].tolist(), some.slot.tolist(), strict=True))
    columns = (some.construction, some.variant, page.sentence[some.first], some.starts, some.sizes)
    return [
        _Chosen(number, variant, sentence, sorted(marks[start : start + size]))
        for number, variant, sentence, start, size in zip(
            *(c.tolist() for c in columns), strict=True
        )
    ]


def _spelled(session: Session, corpus: Corpus, chosen: list[_Chosen]) -> dict[int, list[Example]]:
    examples: dict[int, list[Example]] = defaultdict(list)
    if not chosen:
        return examples
    firsts = [max(one.marks[0][0] - CONTEXT_TOKENS, 1) for one in chosen]
    session.keep("stretches", {
        "number": np.arange(len(chosen)), "sentence_id": [one.sentence_id for one in chosen],
        "first_position": firsts,
        # One token more shows whether the sentence goes on.
        "last_position": [one.marks[-1][0] + CONTEXT_TOKENS + 1 for one in chosen],
    })  # fmt: skip
    rows = session.rows(
        f"SELECT excerpt FROM ({with_excerpts('FROM stretches', corpus)}) ORDER BY number"
    )
    for one, first, (forms,) in zip(chosen, firsts, rows, strict=True):
        examples[one.construction].append(_example(one, first, forms))
    return examples


def _example(one: _Chosen, first: int, forms: Sequence[str]) -> Example:
    before, fillers, slots, end = [], [], [], 0
    for slot, group in groupby(one.marks, lambda mark: mark[1]):
        own = [position - first for position, _ in group]
        before.append(" ".join(forms[end : own[0]]))
        fillers.append(" ".join(forms[own[0] : (end := own[-1] + 1)]))
        slots.append(slot)
    before[0] = "… " * (first > 1) + before[0]
    after = " ".join(forms[end : end + CONTEXT_TOKENS]) + " …" * (len(forms) > end + CONTEXT_TOKENS)
    return Example(before, fillers, after, slots, one.variant)


def _varied(examples: list[Example]) -> list[Example]:
    """Those with new words in their slots first."""
    wordings = [fold_word(" ".join(example.fillers)) for example in examples]
    order = sorted(range(len(examples)), key=lambda n: wordings[n] in wordings[:n])
    return [examples[n] for n in order]
