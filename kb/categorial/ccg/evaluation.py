"""EVALUATE for a CCG: predicted heads against a treebank's."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from ...corpus.stored import Corpus
from ...errors import QueryError
from ...formalism import Metrics
from ...patterns.statistics import share
from ...store.catalog import Stored
from ...store.session import Session
from ..dependencies import left_branching, right_branching
from ..workers import map_sentences
from .applying import Reader
from .options import EvaluateOptions
from .preparation import Prepared, lift_over
from .seeds import CONJUNCTION, PENN, UPOS


def evaluate_ccg(
    session: Session, grammar: Stored, corpus: Corpus, options: EvaluateOptions
) -> Metrics:
    """The accuracy of each sentence's best parse, or of the fallback, against its gold heads."""
    reader = Reader(session, grammar)
    reader.choose_column(corpus, options)
    readings = map_sentences(session, corpus, reader.reading)
    readings = [r for r in readings if r.whole.heads is not None and r.whole.length]
    if not readings:
        raise QueryError(f"{corpus.name} has no heads to score. Load a dependency treebank.")
    if options.max_length is not None:
        readings = [r for r in readings if r.whole.length <= options.max_length]
    if not readings:
        raise QueryError(
            f"{corpus.name} has no tree of 1 to {options.max_length} words. Raise max_length."
        )
    reader.parse(readings)
    if too_long := sum(reading.too_long for reading in readings):
        session.reporter.note(
            f"Sentences of over {reader.longest} tokens, scored as right-branching: {too_long:,}."
        )
    with session.reporter.task("Scoring"):
        heads = [r.heads(r.parses[0].derivation, options) if r.parses else None for r in readings]
        metrics = score([reading.whole for reading in readings], heads, reader.classes)
    return metrics | {"limited": too_long / len(readings)}


_COORDINATION_LABELS = frozenset({"cc", "conj", "coord"})


def score(
    prepared: Iterable[Prepared],
    predicted: Iterable[Sequence[int] | None],
    classes: Mapping[str, str] | None = None,
) -> Metrics:
    """Accuracy over the words of the sentences that have gold heads. The root arc counts.

    A prediction of None is a sentence with no parse, which gets a right-branching tree.
    """
    counts: Counter[str] = Counter()
    for sentence, heads in zip(prepared, predicted, strict=True):
        if sentence.heads is None:
            continue
        words = [p for p in range(1, len(sentence.tags) + 1) if p not in sentence.marks]
        gold = _among(words, sentence.heads)
        forward, backward = left_branching(len(words)), right_branching(len(words))
        found = backward if heads is None else _among(words, lift_over(heads, sentence.marks))
        coordinated = _coordinated(sentence, sentence.heads, classes or PENN | UPOS)
        counts.update(sentences=1, tokens=len(words), parsed=int(heads is not None))
        for index, (wanted, head) in enumerate(zip(gold, found, strict=True)):
            counts["directed"] += head == wanted
            counts["undirected"] += head == wanted or (head > 0 and gold[head - 1] == index + 1)
            counts["left_branching"] += forward[index] == wanted
            counts["right_branching"] += backward[index] == wanted
            counts["coordination"] += head != wanted and words[index] in coordinated
    tokens = counts["tokens"]
    accuracies = ("directed", "undirected", "left_branching", "right_branching")
    return {
        "sentences": counts["sentences"],
        "tokens": tokens,
        "parsed": share(counts["parsed"], counts["sentences"]),
        **{name: share(counts[name], tokens) for name in accuracies},
        "coordination_errors": share(counts["coordination"], tokens - counts["directed"]),
    }


def _among(words: list[int], heads: Sequence[int]) -> list[int]:
    """The heads of `words`, counted among `words` alone."""
    numbers = {position: number for number, position in enumerate([0, *words])}
    return [numbers[heads[position - 1]] for position in words]


def _coordinated(sentence: Prepared, gold: Sequence[int], classes: Mapping[str, str]) -> set[int]:
    """The words whose gold arc joins two conjuncts, or a conjunct and its conjunction (section 4).

    Labels tell where the treebank has them. Otherwise the conjuncts are found from the conjunction.
    """
    labelled = {
        position
        for position, label in enumerate(sentence.deprels or (), 1)
        if label and label.lower().partition(":")[0] in _COORDINATION_LABELS
    }
    found = set(labelled)
    for position, (tag, head) in enumerate(zip(sentence.tags, gold, strict=True), 1):
        if classes.get(tag) != CONJUNCTION or position in labelled:
            continue
        below = [word for word, above in enumerate(gold, 1) if above == position]
        found.update(below, [position] if head and len(below) < 2 else [])
        if head and not below:
            found.update(_other_conjunct(gold, position))
    return found


def _other_conjunct(gold: Sequence[int], conjunction: int) -> list[int]:
    """The dependent conjunct, where the conjunction hangs from a conjunct and heads nothing."""
    head = gold[conjunction - 1]
    beyond = (
        range(conjunction + 1, len(gold) + 1)
        if head < conjunction
        else range(conjunction - 1, 0, -1)
    )
    sisters = [word for word in beyond if gold[word - 1] == head]
    return sisters[:1] or ([head] if 0 < gold[head - 1] < conjunction < head else [])
