"""Category induction (section 3.1): from the seed classes to a lexicon, a round at a time."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from itertools import pairwise

from ..categories import BACKWARD, CONJ, FORWARD, PUNCT, Category, N, S, functor
from .seeds import CONJUNCTION, NOUN, PUNCTUATION, VERB

MAX_ARITY = 3
MAX_MODIFIER_ARITY = 2

_SEEDS = {NOUN: N, VERB: S, CONJUNCTION: CONJ, PUNCTUATION: PUNCT}

Tags = tuple[str, ...]
Categories = frozenset[Category]
# The categories found next to a tag, on the side that the slash leans to.
Neighbours = dict[tuple[str, str], set[Category]]


def induce_lexicon(
    sequences: Iterable[Tags], classes: Mapping[str, str], rounds: int = 2, derived: bool = False
) -> dict[str, set[Category]]:
    """Each tag's categories. A round reads only the lexicon of the round before."""
    distinct = set(sequences)
    lexicon: dict[str, set[Category]] = {
        tag: {_SEEDS[classes[tag]]} if classes.get(tag) in _SEEDS else set()
        for tag in sorted({tag for tags in distinct for tag in tags})
    }
    # Punctuation is absorbed, so the words on either side of it are neighbours.
    sentences = {tuple(t for t in tags if PUNCT not in lexicon[t]) for tags in distinct}
    for find_neighbours in [_adjacent_words] * rounds + [_adjacent_constituents] * derived:
        lexicon = _extended(lexicon, find_neighbours(sentences, lexicon))
    return lexicon


def can_be_modified(category: Category) -> bool:
    """Whether it is S, N or a modifier of one of them (constraint 4)."""
    return category in (S, N) or (category.is_modifier and category.result.is_atom)


def can_take(head: Category, slash: str, argument: Category) -> bool:
    """Whether a word of category `head` may also seek `argument` on that side."""
    if argument not in (S, N):
        return False
    if head.is_atom:
        return head is S and argument is N  # Constraints 1 and 3.
    if head.arity >= (MAX_MODIFIER_ARITY if _has_modifier(head) else MAX_ARITY):
        return False  # Constraint 5.
    if slash == BACKWARD and head.slash == FORWARD:
        # Constraint 6. (X/X)\Y has no equivalent with the arguments in the other order.
        return head.is_modifier and argument is not head.argument
    return True


def _has_modifier(category: Category) -> bool:
    return category.is_modifier or any(map(_has_modifier, category.parts))


def _extended(
    lexicon: Mapping[str, set[Category]], neighbours: Neighbours
) -> dict[str, set[Category]]:
    extended = {tag: set(categories) for tag, categories in lexicon.items()}
    for (tag, slash), found in neighbours.items():
        extended[tag] |= {functor(x, slash, x) for x in found if can_be_modified(x)}
        if CONJ not in lexicon[tag]:
            extended[tag] |= {
                functor(head, slash, argument)
                for head in lexicon[tag]
                for argument in found
                if can_take(head, slash, argument)
            }
    return extended


def _adjacent_words(sentences: set[Tags], lexicon: Mapping[str, set[Category]]) -> Neighbours:
    pairs = set()
    for tags in sentences:
        for place, (left, right) in enumerate(pairwise(tags)):
            if _looks_outward(tags, place, lexicon):
                pairs.add((left, FORWARD, right))
            if _looks_outward(tags, place + 1, lexicon):
                pairs.add((right, BACKWARD, left))
    neighbours: Neighbours = defaultdict(set)
    for tag, slash, other in pairs:
        if CONJ not in lexicon[other]:
            neighbours[tag, slash] |= lexicon[other]
    return neighbours


def _looks_outward(tags: Tags, place: int, lexicon: Mapping[str, set[Category]]) -> bool:
    """A conjunction learns from its neighbours only at an edge, where it cannot coordinate."""
    return CONJ not in lexicon[tags[place]] or place in (0, len(tags) - 1)


def _adjacent_constituents(
    sentences: set[Tags], lexicon: Mapping[str, set[Category]]
) -> Neighbours:
    entries = {tag: frozenset(categories) for tag, categories in lexicon.items()}
    # Spans have few different sets of categories, so most pairs of them have been met before.
    apply = cache(_applications)
    neighbours: Neighbours = defaultdict(set)
    for tags in sentences:
        for start, end, categories in _constituents([entries[tag] for tag in tags], apply):
            if start > 0 and _looks_outward(tags, start - 1, lexicon):
                neighbours[tags[start - 1], FORWARD] |= categories
            if end < len(tags) and _looks_outward(tags, end, lexicon):
                neighbours[tags[end], BACKWARD] |= categories
    return neighbours


def _constituents(
    words: list[Categories], apply: Callable[[Categories, Categories], Categories]
) -> Iterator[tuple[int, int, Categories]]:
    """What application and coordination derive for each span, single words included."""
    chart = {(start, start + 1): categories for start, categories in enumerate(words)}
    yield from ((*span, found) for span, found in chart.items() if CONJ not in found)
    for width in range(2, len(words) + 1):
        for start in range(len(words) - width + 1):
            end = start + width
            splits = range(start + 1, end)
            parts = {apply(chart[start, split], chart[split, end]) for split in splits}
            parts |= {
                (chart[start, split] & chart[split + 1, end]) - {CONJ}
                for split in splits[:-1]
                if CONJ in words[split]
            }
            chart[start, end] = frozenset().union(*parts)
            yield start, end, chart[start, end]


def _applications(left: Categories, right: Categories) -> Categories:
    return frozenset(
        category.result
        for functors, slash, arguments in ((left, FORWARD, right), (right, BACKWARD, left))
        for category in functors
        if category.slash == slash and category.argument in arguments
    )
