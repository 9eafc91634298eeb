"""EVALUATE for a cll grammar: lexical accuracy and crossing brackets (section 6)."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from ...corpus.stored import Corpus
from ...formalism import Metrics
from ...patterns.statistics import share
from ...store.catalog import Stored
from ...store.session import Session
from ..categories import Category
from ..derivation import Derivation
from .applying import Reader
from .gold import gold_of
from .options import EvaluateOptions
from .phrases import Bracket, scored_words
from .preparation import Prepared, prepare
from .weights import lexicon_metrics


def evaluate_cll(
    session: Session, grammar: Stored, corpus: Corpus, options: EvaluateOptions
) -> Metrics:
    """The lexicon's size, and how each sentence's best parse compares with its tree."""
    reader = Reader(session, grammar)
    preparation = reader.preparation(options, corpus)
    prepared = prepare(session, corpus, preparation)
    if not any(sentence.tree for sentence in prepared):
        session.reporter.note(
            f"{corpus.name} has no Penn trees, so categories and brackets are not scored."
        )
    derivations = [parses[0].derivation if parses else None for parses in reader.parse(prepared)]
    lexicon = lexicon_metrics(reader.entries)
    unknown = sum(len(reader.unknown(sentence)) for sentence in prepared)
    with session.reporter.task("Scoring"):
        scores = score(prepared, derivations)
    return {
        "lexicon_size": lexicon["lexicon_size"],
        "ambiguity": lexicon["ambiguity"],
        **scores,
        "unknown_words": unknown / sum(len(sentence.forms) for sentence in prepared),
    }


def score(prepared: Sequence[Prepared], derivations: Sequence[Derivation | None]) -> Metrics:
    """The measures of one derivation, or None, for each example. Shares run from 0 to 1.

    An unparsed sentence has every category wrong and branches to the right, so that giving up
    gains nothing. Measures that need trees are None without them.
    """
    trees = translated = correct = crossing = baseline = 0
    gold_categories: Counter[Category] = Counter()
    for sentence, derivation in zip(prepared, derivations, strict=True):
        if (gold := gold_of(sentence)) is None:
            continue
        words = scored_words(sentence)
        branching = right_branching(len(words))
        predicted = branching if derivation is None else brackets_of(derivation, words)
        trees += 1
        crossing += count_crossing(predicted, gold.brackets)
        baseline += count_crossing(branching, gold.brackets)
        if (categories := gold.categories) is None:
            continue
        translated += 1
        gold_categories.update(categories)
        if derivation is not None:
            leaves = derivation.leaves()
            correct += sum(leaves[w].category is c for w, c in zip(words, categories, strict=True))
    labelled = gold_categories.total()
    return {
        "sentences": len(prepared),
        "tokens": sum(len(sentence.spans) for sentence in prepared),
        "parsed": share(sum(found is not None for found in derivations), len(prepared)),
        "translated": share(translated, trees),
        "lexical_accuracy": share(correct, labelled),
        "commonest_category": share(max(gold_categories.values(), default=0), labelled),
        "crossing_brackets": share(crossing, trees),
        "right_branching": share(baseline, trees),
    }


def right_branching(length: int) -> set[Bracket]:
    """The brackets of the right-branching tree over so many words."""
    return {(start, length) for start in range(length - 1)}


def brackets_of(derivation: Derivation, words: Sequence[int]) -> set[Bracket]:
    """A derivation's brackets once all leaves but those at the places `words` are removed."""
    found = set()

    def visit(node: Derivation, start: int) -> int:
        end = start if node.children else start + 1
        for child in node.children:
            end = visit(child, end)
        found.add((bisect_left(words, start), bisect_left(words, end)))
        return end

    visit(derivation, 0)
    return {(start, end) for start, end in found if end - start > 1}


def count_crossing(predicted: Iterable[Bracket], gold: Collection[Bracket]) -> int:
    """How many predicted brackets overlap a gold one without either holding the other."""
    return sum(any(a < c < b < d or c < a < d < b for c, d in gold) for a, b in predicted)
