"""From a tree that functors head to one that content words head, as in Universal Dependencies.

An induced grammar may make a function word the head of its phrase, or a modifier on either side of
it. In each case the word is hung from a content word of the phrase that follows it, its host. The
host inherits its dependents, and its place if it was above the host. Other arcs stay as derived.
"""

from collections.abc import Mapping, Sequence

from .function_words import Kind, kinds_of

Tree = dict[int, int]
"""Each word's head, both counted from 1."""

_NOMINALS = (Kind.NOUN, Kind.PRONOUN, Kind.NUMBER)
_PREDICATES = (Kind.VERB, Kind.ADJECTIVE, Kind.NOUN)
# The kinds of host that each kind of function word has, in groups, the likeliest first.
_HOSTS: dict[Kind, tuple[tuple[Kind, ...], ...]] = {
    Kind.ADPOSITION: (
        (Kind.NOUN, Kind.PRONOUN),
        (Kind.NUMBER, Kind.VERB, Kind.ADJECTIVE, Kind.ADVERB, Kind.OTHER, Kind.DETERMINER),
    ),
    Kind.SUBORDINATOR: ((Kind.VERB, Kind.COPULA, Kind.AUXILIARY), (Kind.ADJECTIVE, *_NOMINALS)),
    Kind.DETERMINER: ((Kind.NOUN,), (Kind.NUMBER, Kind.ADJECTIVE, Kind.OTHER)),
    Kind.AUXILIARY: ((Kind.VERB,), (*_PREDICATES, Kind.COPULA), (*_NOMINALS, Kind.ADVERB)),
    Kind.COPULA: (_PREDICATES, (Kind.NUMBER, Kind.OTHER), (Kind.PRONOUN, Kind.ADVERB)),
    Kind.NEGATION: (_PREDICATES, (Kind.ADVERB,)),
}
# These mark a whole phrase, so they prefer the highest host. The others prefer the nearest.
_MARKERS = (Kind.ADPOSITION, Kind.SUBORDINATOR)
# A word that has one of these starts a phrase of its own, and is no host for an earlier word.
_OPENERS = (*_MARKERS, Kind.AUXILIARY, Kind.COPULA)
_BARRIERS = {
    Kind.ADPOSITION: _OPENERS,
    Kind.DETERMINER: _OPENERS,
    Kind.AUXILIARY: (Kind.SUBORDINATOR,),
    Kind.COPULA: (Kind.SUBORDINATOR,),
}
# What each kind takes to its left in a language that puts heads last.
_EARLIER_HOSTS = {
    Kind.ADPOSITION: _NOMINALS,
    Kind.SUBORDINATOR: (Kind.VERB,),
    Kind.AUXILIARY: (Kind.VERB,),
}


def content_heads(heads: Sequence[int], tags: Sequence[str], forms: Sequence[str]) -> list[int]:
    """The tree in which each function word has given way to its host."""
    tree = dict(enumerate(heads, 1))
    kinds = dict(enumerate(kinds_of(tags, forms), 1))
    # From the right, so that in "will have gone" each word finds the phrase after it finished.
    for word in reversed(tree):
        if kinds[word] is Kind.POSSESSIVE and word > 1:
            _attach_possessor(tree, kinds, word)
        elif host := _earlier_host(tree, kinds, word) or _later_host(tree, kinds, word):
            _give_way(tree, word, host)
    return list(tree.values())


def _earlier_host(tree: Tree, kinds: Mapping[int, Kind], word: int) -> int | None:
    """The complement of a word that heads a phrase and ends it, as a postposition does."""
    last = max(_dependents(tree, word), default=word)
    return last if last < word and kinds[last] in _EARLIER_HOSTS.get(kinds[word], ()) else None


def _later_host(tree: Tree, kinds: Mapping[int, Kind], word: int) -> int | None:
    kind = kinds[word]
    if kind not in _HOSTS:
        return None
    barred = {
        head
        for other, head in tree.items()
        if word < other < head and kinds[other] in _BARRIERS.get(kind, ())
    }
    candidates = [other for other in _following_heads(tree, word) if other not in barred]
    if kind not in _MARKERS:
        candidates.sort()
    return next((c for group in _HOSTS[kind] for c in candidates if kinds[c] in group), None)


def _attach_possessor(tree: Tree, kinds: Mapping[int, Kind], marker: int) -> None:
    """In "Kim 's dog" the marker hangs from Kim, and Kim from dog."""
    possessor = marker - 1
    nouns = [other for other in _following_heads(tree, marker) if kinds[other] is Kind.NOUN]
    _give_way(tree, marker, possessor)
    if nouns:
        _hang(tree, possessor, nouns[0])


def _following_heads(tree: Tree, word: int) -> list[int]:
    """The heads of the phrases that start just after a word, highest first; then its own."""
    spine = []
    other = word + 1
    while other in tree and other > word:
        spine.append(other)
        other = tree[other]
    return spine[::-1] + [other for other in _dependents(tree, word) if other > word]


def _give_way(tree: Tree, word: int, host: int) -> None:
    _hang(tree, word, host)
    for dependent in _dependents(tree, word):
        tree[dependent] = host


def _hang(tree: Tree, word: int, head: int) -> None:
    """A head that was below the word takes its place, so the tree stays a tree."""
    if word in _ancestors(tree, head):
        tree[head] = tree[word]
    tree[word] = head


def _dependents(tree: Tree, word: int) -> list[int]:
    return [other for other, head in tree.items() if head == word]


def _ancestors(tree: Tree, word: int) -> list[int]:
    found = []
    while word := tree[word]:
        found.append(word)
    return found
