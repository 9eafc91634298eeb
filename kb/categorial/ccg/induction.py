"""INDUCE ccg: from a corpus's tags to a stored lexicon and model."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ...corpus.stored import choose_tags
from ...corpus.words import fold_word
from ...errors import QueryError
from ...formalism import Induction
from ..categories import parse_category
from ..derivation import LEXICAL
from ..rules import Rule
from ..stored_lexicon import Entry, store_entries
from ..stored_parses import store_likelihoods
from .category_induction import induce_lexicon
from .options import CcgOptions
from .preparation import Prepared, prepare, tag_sequences
from .seeds import seed_classes

_EXAMPLES = 3


def induce_ccg(job: Induction, options: CcgOptions) -> None:
    """Induce the categories, train the model, and store both with the seed classes."""
    from .training import train

    session, corpus, draft = job.session, job.corpus, job.draft
    column = choose_tags(session, corpus, options.tags)
    options = replace(options, tags=column).resolved()
    tags = session.rows(f"SELECT DISTINCT {column} FROM {corpus.types} WHERE {column} IS NOT NULL")
    classes = seed_classes([tag for (tag,) in tags], options.files.get("tag_classes"))
    keep_punctuation = options.punctuation == "keep"
    prepared = prepare(session, corpus, column, classes, keep_punctuation, options.max_length)
    if not prepared:
        raise QueryError(
            f"{corpus.name} has no sentence of 1 to {options.max_length} words. Raise max_length."
        )
    sequences = tag_sequences(prepared)
    with session.reporter.task("Inducing categories"):
        lexicon = induce_lexicon(sequences, classes, options.rounds, options.derived)
    trained = train(sequences, lexicon, classes, options, session.reporter)
    counts = {rule: estimate.count for rule, estimate in trained.rules.items()}
    entries = list(_entries(counts, prepared))
    if not entries:
        raise QueryError(
            f"No sentence of {corpus.name} has a parse. Check that tag_classes names its nouns"
            " and verbs."
        )
    draft.size = store_entries(session, draft.id, entries)
    for table, columns, rows in (
        ("tag_classes", "tag class", list(classes.items())),
        (
            "ccg_rules",
            "parent combinator left_child right_child frequency probability",
            [(*rule, e.count, e.probability) for rule, e in trained.rules.items()],
        ),
        ("distributions", "distribution context outcome probability", trained.distributions),
    ):
        session.insert_rows(f"_store.{table}", draft.id, columns, rows)
    store_likelihoods(session, draft.id, trained.passes)
    draft.options = options.values()
    draft.metrics = {
        "sentences": len(prepared),
        "tokens": sum(sentence.length for sentence in prepared),
        "lexicon_size": draft.size,
        "categories": len({entry.category for entry in entries}),
        "rules": len(counts),
        **trained.metrics,
    }


def _entries(counts: Mapping[Rule, float], prepared: Sequence[Prepared]) -> Iterator[Entry]:
    words: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for sentence in prepared:
        for tag, form in zip(sentence.tags, sentence.forms, strict=True):
            words[tag][fold_word(form)] += 1
    by_tag: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for rule, count in counts.items():
        if rule.combinator == LEXICAL:
            by_tag[rule.left][rule.parent] = count
    for tag, uses in by_tag.items():
        total = sum(uses.values())
        example = " | ".join(word for word, _ in words[tag].most_common(_EXAMPLES))
        for category, count in uses.items():
            share = count / total if total else 0.0
            yield Entry(tag, parse_category(category), round(count), share, example)
