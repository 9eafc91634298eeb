"""Penn trees as AB derivations, by head and argument rules. The learner never sees them.

A phrase that must have the category X sheds its outermost dependent: an argument Y leaves X/Y or
X\\Y for the rest, and an adjunct is X/X or X\\X. docs/cll.md lists the conventions.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ...corpus.trees import NULL_TAG, Tree, parse_tree
from ..categories import BACKWARD, FORWARD, Category, atom, functor
from ..derivation import BACKWARD_APPLICATION, FORWARD_APPLICATION, Derivation
from .phrases import Bracket, Phrase, phrase_of, token_parents
from .preparation import CLAUSES, Prepared, is_fragment, label_parts

_S, _NP, _N = atom("s"), atom("np"), atom("n")
_PREDICATE = functor(_S, BACKWARD, _NP)

_VERBS = frozenset({"VB", "VBD", "VBG", "VBN", "VBP", "VBZ", "MD", "TO", "AUX"})
_NOUNS = frozenset({"NN", "NNS", "NNP", "NNPS", "NX", "PRP"})
_NOMINALS = frozenset({"NP", "NX", "NAC", "WHNP"})
_DETERMINERS = frozenset({"DT", "PRP$", "WDT", "WP$"})
_CONJUNCTIONS = frozenset({"CC", "CONJP"})
_PREPOSITIONS = frozenset({"IN", "TO"})
_WH_PHRASES = frozenset({"WHNP", "WHADVP", "WHPP", "WHADJP"})
_POSTMODIFIERS = CLAUSES | {"PP", "SBAR", "VP", "RRC", "PRN", "WHPP"}
_ADVERBIAL = frozenset({"ADV", "TMP", "LOC", "MNR", "PRP", "DIR", "EXT", "VOC", "BNF"})
_ADVERBS = frozenset({"RB", "ADVP"})
_MODIFIED = "modified"
_UNANALYSED = frozenset({"FRAG", "X"})


class Gold(NamedTuple):
    """What a tree says about an example's words, punctuation apart."""

    brackets: frozenset[Bracket]
    """The treebank's own, not those of the derivation."""
    derivation: Derivation | None
    """None if the tree does not translate."""

    @property
    def categories(self) -> list[Category] | None:
        """Each word's category, if the tree translates."""
        if self.derivation is None:
            return None
        return [leaf.category for leaf in self.derivation.leaves()]


def gold_of(prepared: Prepared) -> Gold | None:
    """The gold brackets and derivation; None without a tree."""
    top = phrase_of(prepared)
    if top is None or prepared.tree is None:
        return None
    brackets = frozenset((p.start, p.end) for p in top.phrases() if p.end - p.start > 1)
    tree = parse_tree(prepared.tree)
    if is_fragment(prepared.tree) or _is_beyond_ab(tree) or _merges_phrases(tree, prepared):
        return Gold(brackets, None)
    return Gold(brackets, _derive(top, _S))


def _is_beyond_ab(tree: Tree) -> bool:
    """Fragments, gapping, extracted objects and shared right nodes; or a tree without tags."""
    for node in tree.subtrees():
        label, *functions = label_parts(node.label)
        if label in _UNANALYSED or "=" in node.label:
            return True
        if node.word is None and any(isinstance(child, str) for child in node.children):
            return True
        only = node.children[0]
        if len(node.children) == 1 and isinstance(only, Tree) and only.label == NULL_TAG:
            trace = only.word or ""
            is_object = label == "NP" and not (_ADVERBIAL | {"SBJ"}).intersection(functions)
            if trace.startswith("*RNR*") or (is_object and trace.startswith("*T*")):
                return True
    return False


def _merges_phrases(tree: Tree, prepared: Prepared) -> bool:
    """Whether a merged word joins nouns of separate phrases, and so has no one category."""
    tokens = token_parents(tree)
    mothers = {c: node for node in tree.subtrees() for c in node.children if isinstance(c, Tree)}

    def nominal(position: int) -> Tree:
        node = mothers.get(tokens[position - 1], tree)
        while node in mothers and label_parts(mothers[node].label)[0] in _NOMINALS:
            node = mothers[node]
        return node

    return any(len(set(map(nominal, span))) > 1 for span in prepared.spans if len(span) > 1)


def _derive(phrase: Phrase, category: Category) -> Derivation:
    while len(phrase.children) == 1:
        phrase = phrase.children[0]
    if not phrase.children:
        return Derivation(category, position=phrase.start)
    children = phrase.children
    first, rest = children[0], phrase.over(children[1:])
    front, last = phrase.over(children[:-1]), children[-1]
    is_nominal = phrase.label in _NOMINALS
    if last.label == "POS":
        return _backward(front, _NP, last, category)
    joint = _conjunction(children)
    if is_nominal and _is_determiner(first) and not (joint and _starts_conjunct(children, joint)):
        if _head(phrase) > 0:
            return _forward(first, rest, _N, category)
    elif joint:
        return _coordinate(phrase, joint, category)
    if _head(phrase) > 0:
        if argument := _argument(phrase, first, is_left=True):
            return _backward(first, argument, rest, category)
        # In "last year" as an adverbial, the first word makes an adjunct of a noun phrase.
        is_converted = is_nominal and category not in (_NP, _N)
        return _forward(first, rest, _NP if is_converted else category, category)
    if argument := _argument(phrase, last, is_left=False):
        if argument is _PREDICATE and len(children) > 2 and children[-2].label in _ADVERBS:
            # In "did not go" the adverb belongs to the predicate after it.
            front, last = phrase.over(children[:-2]), _with_adverbs(children[-2:])
            while len(front.children) > 1 and front.children[-1].label in _ADVERBS:
                last = _with_adverbs([front.children[-1], last])
                front = phrase.over(front.children[:-1])
        is_prepositional = last.label == "PP" and phrase.label == "PP"
        return _forward(front, last, category if is_prepositional else argument, category)
    return _backward(front, category, last, category)


def _with_adverbs(children: Sequence[Phrase]) -> Phrase:
    """An adverb and the predicate that it modifies, as one phrase."""
    return Phrase(_MODIFIED, frozenset(), (), 0, 0).over(children)


def _forward(left: Phrase, right: Phrase, argument: Category, result: Category) -> Derivation:
    children = _derive(left, functor(result, FORWARD, argument)), _derive(right, argument)
    return Derivation(result, FORWARD_APPLICATION, children)


def _backward(left: Phrase, argument: Category, right: Phrase, result: Category) -> Derivation:
    children = _derive(left, argument), _derive(right, functor(result, BACKWARD, argument))
    return Derivation(result, BACKWARD_APPLICATION, children)


def _conjunction(children: Sequence[Phrase]) -> int:
    """The place of the last conjunction that has something on both sides; else 0."""
    inner = range(len(children) - 2, 0, -1)
    return next((i for i in inner if children[i].label in _CONJUNCTIONS), 0)


def _starts_conjunct(children: Sequence[Phrase], joint: int) -> bool:
    """Whether a first determiner belongs to the first conjunct only."""
    return joint == 1 or _is_determiner(children[joint + 1]) or children[joint + 1].label == "NP"


def _coordinate(phrase: Phrase, joint: int, category: Category) -> Derivation:
    children = phrase.children
    before, after = children[joint - 1], children[joint + 1]
    # Two like words, as in "bought and sold shares", share what stands around them.
    are_alike = before.label == after.label and not before.children and not after.children
    if are_alike and before.label not in _NOUNS and len(children) > 3:
        pair = before.over(children[joint - 1 : joint + 2])
        return _derive(
            phrase.over([*children[: joint - 1], pair, *children[joint + 2 :]]), category
        )
    left, right = phrase.over(children[:joint]), phrase.over(children[joint + 1 :])
    conjunct = _forward(children[joint], right, category, functor(category, BACKWARD, category))
    return Derivation(category, BACKWARD_APPLICATION, (_derive(left, category), conjunct))


def _is_determiner(phrase: Phrase) -> bool:
    is_possessive = bool(phrase.children) and phrase.children[-1].label == "POS"
    return is_possessive or phrase.label in _DETERMINERS


def _head(phrase: Phrase) -> int:
    """The place of the head among the children."""
    children, label = phrase.children, phrase.label

    def places(labels: frozenset[str] | set[str]) -> list[int]:
        return [i for i, child in enumerate(children) if child.label in labels]

    if label == _MODIFIED:
        return len(children) - 1
    words = [i for i, child in enumerate(children) if child.label not in _POSTMODIFIERS]
    if label in _NOMINALS:
        phrases = [i for i in places({"NP", "WHNP"}) if not _is_determiner(children[i])]
        core = [i for i in words if children[i].label not in ("ADVP", "RB")]
        if phrases and not places(_NOUNS):
            return phrases[0]
        nouns = places(_NOUNS | {"CD", "QP"})
        return (nouns[-1:] or core[-1:] or [0])[0]
    if label in ("SBAR", "SBARQ"):
        return (places(_WH_PHRASES) or places({"IN", "DT"})[-1:] or places(CLAUSES) or [0])[0]
    if label in CLAUSES or label in ("VP", "PRN"):
        predicates = [i for i, child in enumerate(children) if "PRD" in child.functions]
        clauses = [i for i in places(CLAUSES) if not children[i].functions & _ADVERBIAL]
        return (places(_VERBS) or places({"VP"}) or predicates or clauses or [0])[0]
    if label in ("PP", "WHPP"):
        return (places(_PREPOSITIONS)[-1:] or places(_VERBS) or places({"PP"}) or [0])[0]
    if label == "ADJP":
        return (
            places({"JJ", "JJR", "JJS", "VBN", "VBG"})[-1:] or places({"ADJP"}) or words or [0]
        )[0]
    if label == "ADVP":
        return (places({"RB", "RBR", "RBS", "IN", "JJR"})[-1:] or places({"ADVP"}) or [0])[0]
    return words[-1] if words else 0


def _argument(mother: Phrase, child: Phrase, is_left: bool) -> Category | None:
    """The category of a child that is an argument of its mother's head; None for an adjunct."""
    if "SBJ" in child.functions:
        return _NP
    if mother.label in _NOMINALS or mother.label == "QP":
        return None
    is_adverbial = bool(child.functions & _ADVERBIAL)
    if is_left:
        if mother.label not in CLAUSES or is_adverbial:
            return None
        if "TPC" in child.functions and child.label != "PP":
            return _saturated(child)
        # Treebanks without function tags do not mark the subject.
        is_unmarked = not any("SBJ" in sister.functions for sister in mother.children)
        return _NP if child.label == "NP" and is_unmarked else None
    if mother.label in ("PP", "WHPP"):
        is_object = child is mother.children[1] and mother.children[0].label != "PP"
        return _saturated(child) if is_object else None
    if mother.label in ("SBAR", "SBARQ"):
        return _saturated(child) if child.label in CLAUSES else None
    if "PRD" in child.functions:
        return _NP if child.label == "NP" else _S if child.label == "SBAR" else _PREDICATE
    if is_adverbial or mother.children[0].label == child.label:
        return None
    return _saturated(child) if child.label in CLAUSES | {"NP", "VP", "SBAR"} else None


def _saturated(phrase: Phrase) -> Category:
    """A phrase's category as an argument."""
    if "NOM" in phrase.functions and phrase.label == "SBAR":
        return _NP
    if phrase.label in ("VP", "ADJP"):
        return _PREDICATE
    if phrase.label in CLAUSES:
        return _S if _has_subject(phrase) else _PREDICATE
    return _S if phrase.label in ("SBAR", "FRAG") else _NP


def _has_subject(clause: Phrase) -> bool:
    if clause.label != "S" or any("SBJ" in child.functions for child in clause.children):
        return True
    head = _head(clause)
    if clause.children[head].label in CLAUSES:
        return _has_subject(clause.children[head])
    return any(c.label == "NP" and not c.functions & _ADVERBIAL for c in clause.children[:head])
