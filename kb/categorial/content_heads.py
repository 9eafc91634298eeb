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


def content_heads(heads: Sequence[int], tags: Sequence[str], forms: Sequence[str]) -> list[int]:
    """The tree in which each function word has given way to its host."""
    tree = dict(enumerate(heads, 1))
    kinds = dict(enumerate(kinds_of(tags, forms), 1))
    # From the right, so that in "will have gone" each word finds the phrase after it finished.
    for word in reversed(tree):
        if host := _host(tree, kinds, word):
            _give_way(tree, word, host)
    return list(tree.values())


def _host(tree: Tree, kinds: Mapping[int, Kind], word: int) -> int | None:
    if kinds[word] is Kind.POSSESSIVE:
        return word - 1
    candidates = _following_heads(tree, word)
    for group in _HOSTS.get(kinds[word], ()):
        if hosts := [other for other in candidates if kinds[other] in group]:
            return hosts[0]
    return None


def _following_heads(tree: Tree, word: int) -> list[int]:
    """The heads of the phrases that start just after a word, and its own later dependents."""
    spine = []
    other = word + 1
    while other in tree and other > word:
        spine.append(other)
        other = tree[other]
    dependents = [other for other in _dependents(tree, word) if other > word]
    return spine[::-1] + dependents


def _give_way(tree: Tree, word: int, host: int) -> None:
    if word in _ancestors(tree, host):
        tree[host] = tree[word]
    for dependent in _dependents(tree, word):
        tree[dependent] = host
    tree[word] = host


def _dependents(tree: Tree, word: int) -> list[int]:
    return [other for other, head in tree.items() if head == word]


def _ancestors(tree: Tree, word: int) -> list[int]:
    found = []
    while word := tree[word]:
        found.append(word)
    return found
