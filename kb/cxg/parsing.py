"""PARSE with a construction grammar: its matches in a sentence, or stored for a corpus."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import pyarrow as pa

from ..corpus.stored import Corpus, sentence_count
from ..corpus.tagger.typed import TypedOptions, typed_sentence
from ..corpus.writing import temporary_corpus
from ..errors import QueryError
from ..options import Options, option
from ..patterns.legend import pattern_legend
from ..patterns.matching import found_pages, match_corpus, stored_patterns
from ..patterns.trie import Ints
from ..patterns.units import UnitScheme
from ..pictures.columns import spans_picture
from ..result import Result
from ..store.catalog import Stored, used_by
from ..store.lifecycle import Draft
from ..store.session import Session
from ..store.sql import SqlFile

SQL = SqlFile(__file__)
_LARGEST_WIDE_TABLE = 200_000_000


@dataclass(frozen=True)
class FrequencyTableOptions(Options):
    """The options of EXPORT for stored matches."""

    by: str = option("document", "what a row is", choices=("document", "source", "sentence"))
    layout: str = option(
        "wide", "a column for each construction, or a row for each count", choices=("wide", "long")
    )
    per: int | None = option(None, "give rates per so many words, not counts", minimum=1)


def match_sentence(session: Session, grammar: Stored, text: str, options: TypedOptions) -> Result:
    """The grammar's matches in one sentence, from left to right and longest first."""
    scheme = UnitScheme.of_grammar(session, grammar)
    sentence = typed_sentence(session, grammar, text, scheme.tag_column, options.tagger)
    corpus = temporary_corpus(session, "the sentence", [sentence])
    match_corpus(session, corpus, scheme, stored_patterns(session, grammar.id))
    table = session.table(SQL("sentence", grammar=grammar.id))
    # A join would copy the whole sentence for each match.
    columns = (table[name].to_pylist() for name in ("first_position", "last_position", "name"))
    spans = list(zip(*columns, strict=True))
    words = [" ".join(sentence.forms[first - 1 : last]) for first, last, _ in spans]
    return Result(
        table.append_column("match", pa.array(words, pa.string())),
        legend=pattern_legend(session, scheme, [name for _, _, name in spans]),
        pictures=partial(spans_picture, "Matches", sentence.forms, spans),
    )


def store_matches(
    session: Session, grammar: Stored, corpus: Corpus, draft: Draft, options: TypedOptions
) -> None:
    """Store every match of the grammar in the corpus."""
    scheme = UnitScheme.of_grammar(session, grammar)
    tokens = match_corpus(session, corpus, scheme, stored_patterns(session, grammar.id))
    draft.size = session.value("SELECT count(*) FROM found")
    with session.reporter.task("Storing matches", draft.size) as advance:
        for page in _by_position(session):
            session.insert("_store.matches", draft.id, page)
            advance(len(page["sentence_id"]))
    draft.metrics = {
        "sentences": sentence_count(session, corpus),
        "tokens": tokens,
        "matches": draft.size,
    }


def _by_position(session: Session) -> Iterator[dict[str, Ints]]:
    """Pages of `found` as they are stored. Looking places up in arrays is quicker than a join."""
    for page in found_pages(session):
        low, high = int(page["start"].min()), int(page["stop"].max())
        words = session.arrays(SQL("places"), low, high)
        sentence, position = np.zeros((2, high - low), np.int32)
        at, start = words["place"] - low, page["start"] - low
        sentence[at], position[at] = words["sentence_id"], words["position"]
        yield {
            "sentence_id": sentence[start],
            "first_position": position[start],
            "last_position": position[page["stop"] - low - 1],
            "construction_id": page["construction_id"],
        }


def frequency_table(session: Session, parses: Stored, options: FrequencyTableOptions) -> pa.Table:
    """How often each construction occurs in each document, those with no match included."""
    used = used_by(session, parses.id)
    corpus, grammar = Corpus.of(used["corpus"]), used["grammar"]
    unit = "sentence_id" if options.by == "sentence" else options.by
    stream = UnitScheme.of_grammar(session, grammar).stream(corpus)
    session.step(
        "documents", SQL("documents", unit=unit, sentences=corpus.sentences, stream=stream)
    )
    value = f"count(*) * {options.per} / any_value(d.words)" if options.per else "count(*)"
    counts = SQL("counts", unit=unit, sentences=corpus.sentences, parses=parses.id, value=value)
    if options.layout == "long":
        return session.table(SQL("long_table", unit=unit, counts=counts, grammar=grammar.id))
    documents = session.table(f"SELECT {unit} FROM documents ORDER BY row_no")
    names = session.rows(
        "SELECT construction_id, name FROM _store.constructions WHERE object_id = ? ORDER BY 1",
        grammar.id,
    )
    if len(documents) * len(names) > _LARGEST_WIDE_TABLE:
        raise QueryError(
            f"{len(documents):,} rows of {len(names):,} columns is too large. Add layout = long."
        )
    cells = session.arrays(counts)
    matrix = np.zeros((len(names), len(documents)), cells["frequency"].dtype)
    columns = np.searchsorted([number for number, _ in names], cells["construction_id"])
    matrix[columns, cells["row_no"]] = cells["frequency"]
    return pa.table([documents[unit], *matrix], names=[unit, *(name for _, name in names)])
