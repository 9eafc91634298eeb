"""Dependencies read from derivations, and their scores."""

from itertools import count

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gramkb.kb.categorial.categories import parse_category
from gramkb.kb.categorial.ccg.evaluation import score
from gramkb.kb.categorial.ccg.preparation import Prepared
from gramkb.kb.categorial.content_heads import content_heads
from gramkb.kb.categorial.dependencies import (
    COORDINATION_STYLES,
    heads_of,
    left_branching,
    right_branching,
)
from gramkb.kb.categorial.derivation import Derivation


def derivation(tree):
    """From a category, or a tuple of category, rule and subtrees."""
    positions = count()

    def built(node):
        if isinstance(node, str):
            return Derivation(parse_category(node), position=next(positions))
        category, rule, *children = node
        return Derivation(parse_category(category), rule, tuple(map(built, children)))

    return built(tree)


def coordinated(category, first, second):
    return (category, "<&", first, (category, ">&", "conj", second))


def read_as_ud(tagged, heads):
    forms, tags = zip(*(token.split("/") for token in tagged.split()), strict=True)
    return content_heads(heads, tags, forms)


def is_tree(heads):
    reached = {0}
    for _ in heads:
        reached |= {word for word, head in enumerate(heads, 1) if head in reached}
    return heads.count(0) == 1 and len(reached) == len(heads) + 1


THE_MAN = ("N", ">", "N/N", "N")
WITH_FRIENDS = (r"S\S", ">", r"(S\S)/N", "N")


@pytest.mark.parametrize(
    ("tree", "heads"),
    [
        # The man ate quickly; the man ate chips; the man eats with friends.
        (("S", "<", THE_MAN, (r"S\N", "<B", r"S\N", r"S\S")), [2, 3, 0, 3]),
        (("S", "<", THE_MAN, (r"S\N", ">", r"(S\N)/N", "N")), [2, 3, 0, 3]),
        (("S", "<", THE_MAN, (r"S\N", "<B", r"S\N", WITH_FRIENDS)), [2, 3, 0, 3, 4]),
        # A raised subject is still a dependent.
        (("S", ">", ("S/N", ">B", (r"S/(S\N)", ">T", "N"), r"(S\N)/N"), "N"), [2, 0, 2]),
        (("S", "<p", ("S", "<", ("N", ">p", "Pct", "N"), r"S\N"), "Pct"), [2, 3, 0, 3]),
    ],
)
def test_functors_are_heads_and_modifiers_are_not(tree, heads):
    assert heads_of(derivation(tree)) == heads


STYLES = {
    "first": [4, 1, 1, 0],
    "chain": [4, 1, 2, 0],
    "ud": [4, 3, 1, 0],
    "conjunction": [2, 4, 2, 0],
    "last": [3, 3, 4, 0],
    "shared": [4, 3, 4, 0],
    "penn": [3, 3, 4, 0],
}


@pytest.mark.parametrize("style", COORDINATION_STYLES)
def test_coordination_styles(style):
    cats_and_dogs_sleep = derivation(("S", "<", coordinated("N", "N", "N"), r"S\N"))
    assert heads_of(cats_and_dogs_sleep, coordination=style) == STYLES[style]


@pytest.mark.parametrize("style", COORDINATION_STYLES)
def test_coordinated_roots_give_one_tree(style):
    three = coordinated("S", "S", coordinated("S", "S", "S"))
    assert is_tree(heads_of(derivation(three), coordination=style))


def test_penn_style_puts_the_first_verb_on_top():
    cats_eat_and_sleep = derivation(("S", "<", "N", coordinated(r"S\N", r"S\N", r"S\N")))
    assert heads_of(cats_eat_and_sleep, coordination="penn") == [2, 0, 2, 2]


def test_ud_hangs_every_conjunct_from_the_first():
    three = derivation(coordinated("N", "N", coordinated("N", "N", "N")))
    tags = ["NOUN", "CCONJ", "NOUN", "CCONJ", "NOUN"]
    assert heads_of(three, tags, heads="ud") == [0, 3, 1, 5, 1]
    assert heads_of(three, tags, heads="ud", coordination="chain") == [0, 1, 2, 3, 4]


def test_ud_reading_of_a_derivation():
    will_eat = (r"S\N", ">", r"(S\N)/S", ("S", "<", "S", WITH_FRIENDS))
    tree = derivation(("S", "<", THE_MAN, will_eat))
    assert heads_of(tree) == [2, 3, 0, 3, 4, 5]
    for tags in ("DT NN MD VB IN NNS", "DET NOUN AUX VERB ADP NOUN"):
        assert heads_of(tree, tags.split(), heads="ud") == [2, 4, 4, 0, 6, 4]


@pytest.mark.parametrize(
    ("tagged", "derived", "ud"),
    [
        ("it/PRP is/VBZ good/JJ", [2, 0, 2], [3, 3, 0]),
        ("it/PRON is/AUX in/ADP Rome/PROPN", [2, 0, 2, 3], [4, 4, 4, 0]),
        ("there/EX is/VBZ food/NN", [2, 0, 2], [2, 0, 2]),
        ("we/PRP have/VBP food/NN", [2, 0, 2], [2, 0, 2]),
        ("we/PRP have/VBP n't/RB eaten/VBN", [2, 0, 2, 2], [4, 4, 4, 0]),
        ("we/PRP have/VBP to/TO go/VB", [2, 0, 2, 3], [2, 0, 4, 2]),
        ("go/VERB if/SCONJ you/PRON like/VERB", [0, 1, 4, 2], [0, 4, 4, 1]),
        ("the/DET dog/NOUN barks/VERB", [3, 1, 0], [2, 3, 0]),
        ("Kim/NNP 's/POS dog/NN", [2, 0, 2], [3, 1, 0]),
        # The preposition and its object as two modifiers of the verb.
        ("eat/VB with/IN friends/NNS", [0, 1, 1], [0, 3, 1]),
        ("take/VERB this/DET", [0, 1], [0, 1]),
        ("Tokyo/PROPN ni/ADP hon/NOUN okut/VERB ta/AUX", [2, 4, 4, 5, 0], [4, 1, 4, 0, 4]),
    ],
)
def test_function_words_give_way(tagged, derived, ud):
    assert read_as_ud(tagged, derived) == ud


@st.composite
def trees(draw):
    order = draw(st.permutations(range(1, draw(st.integers(1, 8)) + 1)))
    heads = {word: draw(st.sampled_from(order[:n] or [0])) for n, word in enumerate(order)}
    return [heads[word] for word in sorted(heads)]


def tokens(tree, choices):
    return st.lists(st.sampled_from(choices.split()), min_size=len(tree), max_size=len(tree))


@settings(max_examples=500)
@given(trees(), st.data())
def test_the_ud_reading_is_a_tree(tree, data):
    tagged = data.draw(tokens(tree, "a/DT in/IN to/TO is/VBZ can/MD 's/POS not/RB x/NN x/VB x/JJ"))
    assert is_tree(read_as_ud(" ".join(tagged), tree))


@given(trees(), st.data())
def test_the_ud_reading_leaves_content_words_as_derived(tree, data):
    tagged = data.draw(tokens(tree, "x/NOUN x/PROPN x/VERB x/ADJ x/ADV x/NUM"))
    assert read_as_ud(" ".join(tagged), tree) == tree


def test_branching_trees():
    assert (left_branching(3), right_branching(3)) == ([2, 3, 0], [0, 1, 2])
    assert left_branching(1) == right_branching(1) == [0]


def gold(tags, heads, deprels=None, marks=()):
    tags = tuple(tags.split())
    return Prepared(1, tuple(range(1, len(tags) + 1)), tags, tags, heads, deprels, frozenset(marks))


def test_scores():
    sentences = [gold("DT NN VB", (2, 3, 0)), gold("VB NN", (0, 1)), gold("NN", None)]
    assert score(sentences, [[3, 1, 0], None, [0]]) == {
        "directed": 3 / 5,
        "undirected": 4 / 5,
        "left_branching": 3 / 5,
        "right_branching": 2 / 5,
        "sentences": 2,
        "tokens": 5,
        "parsed": 1 / 2,
        "coordination_errors": 0,
    }
    assert score([], [])["directed"] is None


def test_kept_punctuation_is_not_scored():
    metrics = score([gold("NN , VB .", (3, 3, 0, 3), marks=[2, 4])], [[2, 3, 0, 1]])
    assert (metrics["directed"], metrics["left_branching"], metrics["tokens"]) == (1, 1, 2)


@pytest.mark.parametrize("style", ["first", "chain", "ud", "conjunction", "last"])
def test_errors_in_coordination_without_labels(style):
    """Of four wrong arcs, two are inside the coordination, whatever the treebank's style."""
    sentence = gold("NN CC NN VB", tuple(STYLES[style]))
    wrong = [(head + 1) % 5 for head in STYLES[style]]
    assert score([sentence], [wrong])["coordination_errors"] == 2 / 4


def test_errors_in_coordination_with_labels():
    sentence = gold("NN NN VB", (3, 1, 0), ("nsubj", "conj", "root"))
    assert score([sentence], [[2, 3, 0]])["coordination_errors"] == 1 / 2
