"""INDUCE cll: from a corpus's words to a stored lexicon and parsed corpus."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ...corpus.stored import tag_columns
from ...errors import QueryError
from ...formalism import Induction
from ..categories import Category
from ..derivation import Parse
from ..stored_lexicon import Entry, store_entries
from ..stored_parses import derivation_row, store_derivations, store_likelihoods
from .knowledge import NOUN, VERB, built_in_knowledge
from .options import CllOptions
from .preparation import Prepared, prepare
from .stored_knowledge import store_knowledge
from .weights import lexicon_metrics
from .written import closed_class_of, inventory_of


def induce_cll(job: Induction, options: CllOptions) -> None:
    """Learn the lexicon, and store it with the initial knowledge and each example's parse."""
    from .learner import learn

    session, corpus, draft = job.session, job.corpus, job.draft
    prepared = prepare(session, corpus, options)
    options = _resolved(job, options, prepared)
    inventory, closed = options.files.get("inventory"), options.files.get("closed_class")
    knowledge = built_in_knowledge(
        options,
        inventory and inventory_of(inventory, options.notation),
        closed and closed_class_of(closed, options.notation),
    )
    with session.reporter.task("Learning the lexicon", len(prepared)) as advance:
        learned = learn([sentence.example for sentence in prepared], knowledge, options, advance)
    parsed = [(s, parse) for s, parse in zip(prepared, learned.parses, strict=True) if parse]
    if not parsed:
        raise QueryError(
            f"No sentence of {corpus.name} has a parse. Check the inventory and the closed-class"
            " lexicon, and the notation that they are written in."
        )
    with session.reporter.task("Storing the lexicon"):
        entries = list(_entries(learned.counts, parsed))
        draft.size = store_entries(session, draft.id, entries)
        store_knowledge(session, draft.id, knowledge)
        derivations = [
            (s.sentence_id, 1, *derivation_row(*parse, s.forms, s.example.marks))
            for s, parse in parsed
        ]
        store_derivations(session, draft.id, derivations)
        store_likelihoods(session, draft.id, learned.curve)
    draft.options = options.values()
    draft.metrics = {
        "sentences": len(prepared),
        "tokens": sum(len(sentence.forms) for sentence in prepared),
        "parsed": len(parsed) / len(prepared),
        "skipped": len(prepared) - len(parsed),
        "reparsed": learned.reparsed,
        **lexicon_metrics(entries),
    }


def _resolved(job: Induction, options: CllOptions, prepared: Sequence[Prepared]) -> CllOptions:
    """The options that later sentences must be prepared with to look like these."""
    session, corpus = job.session, job.corpus
    if not any(any(sentence.example.marks) for sentence in prepared):
        if options.knowledge == "noun_verb":
            raise QueryError(
                f"{corpus.name} has no tags for nouns and verbs. Use knowledge = large, or load it"
                " WITH tagger = english."
            )
        if options.knowledge == "combined":
            session.reporter.note(
                f"{corpus.name} has no tags for nouns and verbs, so knowledge = large is used."
            )
            options = replace(options, knowledge="large")
        return replace(options, merge_nominals=False, tags=None)
    column = options.tags or next(iter(tag_columns(session, corpus)), "xpos")
    tags = {tag for (tag,) in session.rows(f"SELECT DISTINCT {column} FROM {corpus.types}")}
    # Bare marks are no tagset that a typed sentence could be tagged with.
    return replace(options, tags=None if tags <= {NOUN, VERB, "X", None} else column)


def _entries(
    counts: Mapping[str, Mapping[Category, int]], parsed: Sequence[tuple[Prepared, Parse]]
) -> Iterator[Entry]:
    shortest: dict[tuple[str, Category], str] = {}
    for sentence, parse in sorted(parsed, key=lambda pair: len(pair[0].forms)):
        for word, leaf in zip(sentence.example.words, parse.derivation.leaves(), strict=True):
            shortest.setdefault((word, leaf.category), " ".join(sentence.forms))
    for word, uses in counts.items():
        total = sum(uses.values())
        for category, count in uses.items():
            yield Entry(word, category, count, count / total, shortest[word, category])
