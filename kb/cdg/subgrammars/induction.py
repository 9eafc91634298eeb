"""The part of INDUCE cdg that gathers, expands and stores subgrammars."""

from collections.abc import Iterator, Mapping
from itertools import accumulate, cycle

from ...formalism import Induction
from ..annotations import annotated_sentences, replace_sentences, subgrammars_of
from ..native import Phrase, calls_in, head_position, spell
from ..options import CdgOptions
from .cutting import cut_subgrammars
from .expansion import Expansion
from .inventory import Inventory


def expand_subgrammars(job: Induction, options: CdgOptions) -> Expansion | None:
    """The expansions of the sentences in `role_values`; None if there are no subgrammars.

    A sentence with written calls gets one of its expansions in `role_values`, for the statistics
    that need whole sentences.
    """
    session, corpus = job.session, job.corpus
    written = subgrammars_of(session, corpus, options)
    conditions = options.files.get("subgrammars")
    if not written and not conditions:
        return None
    inventory = Inventory()
    for name, phrases in written.items():
        for phrase in phrases:
            inventory.add(name, phrase)
    sentences = annotated_sentences(session, corpus)
    calling = {number: words for number, words in sentences.items() if calls_in([words])}
    if conditions:
        cut_subgrammars(session, corpus, conditions, sentences, inventory)
    templates = inventory.templates(sentences)
    turns = {name: cycle(phrases) for name, phrases in written.items()}
    replace_sentences(session, {n: _one_expansion(words, turns) for n, words in calling.items()})
    _store_phrases(job, inventory)
    return Expansion(session, templates, inventory)


def count_rare_constraints_once(job: Induction) -> None:
    """An expected count may round to 0, though the constraint is as licensed as any."""
    for table in ("arvs", "arvps", "category_table"):
        job.session.execute(
            f"UPDATE _store.{table} SET frequency = 1 WHERE object_id = ? AND frequency = 0",
            job.draft.id,
        )


def _one_expansion(words: Phrase, turns: Mapping[str, Iterator[Phrase]]) -> Phrase:
    """Fill each call with its subgrammar's next phrase."""
    pieces = [
        _one_expansion(next(turns[word.call]), turns) if word.call else (word._replace(values=()),)
        for word in words
    ]
    starts = [0, *accumulate(map(len, pieces))][:-1]
    heads = [start + head_position(piece) for start, piece in zip(starts, pieces, strict=True)]
    expanded = []
    for outer, piece, start, head in zip(words, pieces, starts, heads, strict=True):
        given = [value._replace(modifiee=heads[value.modifiee - 1]) for value in outer.values]
        for position, word in enumerate(piece, start + 1):
            own = [value._replace(modifiee=value.modifiee + start) for value in word.values]
            expanded.append(word._replace(values=tuple(given + own if position == head else own)))
    return tuple(expanded)


def _store_phrases(job: Induction, inventory: Inventory) -> None:
    texts: dict[int | None, str] = dict(
        job.session.rows(f"SELECT sentence_id, text FROM {job.corpus.sentences}")
    )
    rows = [
        (
            name, " ".join(word.form for word in phrase), phrase[head_position(phrase) - 1].form,
            _annotation(phrase), choice.count, texts.get(choice.cut_from),
        )
        for name, choices in inventory.choices.items()
        for phrase, choice in choices.items()
    ]  # fmt: skip
    names = "subgrammar phrase head annotation frequency example"
    job.session.insert_rows("_store.subgrammars", job.draft.id, names, rows)
    job.draft.metrics |= {"subgrammars": len(inventory.choices), "subgrammar_phrases": len(rows)}


def _annotation(phrase: Phrase) -> str:
    lines = (
        [w.form, w.category, w.features, None if w.governor else "G=*", *map(spell, w.values)]
        for w in phrase
    )
    return "; ".join(" ".join(filter(None, cells)) for cells in lines)
