"""Storing a checked grammar, and checking one that was imported from JSON."""

from ..errors import Error
from ..store.lifecycle import Draft
from ..store.session import Session
from .analyzer.fillers import compatible_fillers
from .analyzer.templates import Templates
from .checks import check
from .definitions import Fillers, Grammar
from .inheritance import resolve
from .stored import as_table, grammar_rows, read_fillers, read_written, record_digest, store_rows


def store_grammar(session: Session, draft: Draft, written: Grammar, resolved: Grammar) -> None:
    """Write the rows of a grammar that has no errors."""
    fillers = compatible_fillers(Templates(resolved))
    rows = grammar_rows(written, resolved, fillers)
    store_rows(session, draft.id, rows)
    record_digest(session, draft.id)
    draft.size = len(written.constructions)
    draft.metrics = {
        "schemas": len(written.schemas),
        "constructions": len(written.constructions),
        "ontology_types": len(written.ontology),
        "lexicon_size": len(rows["lexicon"]),
        "lexical_tokens": len(written.tokens),
        "word_forms": len(written.word_forms),
    }


def verify_grammar(session: Session, draft: Draft) -> None:
    """The rows must be just those that loading the written definitions would give."""
    try:
        written = read_written(session, draft.id)
        resolved = resolve(written)
        errors = [problem for problem in check(written, resolved) if problem.severity == "error"]
        if errors:
            raise Error(f"the grammar has errors. The first: {errors[0].message}")
        # Not found afresh, so that an export stays valid when a release finds them otherwise.
        fillers = read_fillers(session, draft.id)
        _verify_fillers(resolved, fillers)
        expected = grammar_rows(written, resolved, fillers)
    except (ValueError, TypeError, AttributeError, LookupError) as error:
        # Rows can say what no grammar file can, such as an assignment without a value.
        raise Error(f"its rows do not spell a grammar: {error}") from error
    for table, rows in expected.items():
        wanted = as_table(session, table, rows)
        session.keep("expected", wanted)
        columns = ", ".join(f'"{name}"' for name in wanted.column_names)
        found = f"SELECT {columns} FROM _store.{table} WHERE object_id = {draft.id}"
        if session.rows(
            f"({found} EXCEPT ALL FROM expected) UNION (FROM expected EXCEPT ALL {found})"
        ):
            raise Error(f"table {table} does not agree with the grammar's definitions")
    if draft.size != len(written.constructions):
        raise Error(
            f"its size is {draft.size}, but it has {len(written.constructions)} constructions"
        )


def _verify_fillers(resolved: Grammar, fillers: Fillers) -> None:
    constituents = {
        (name, member.name)
        for name, construction in resolved.constructions.items()
        for member in construction.constituents
    }
    for construction, constituent, filler in fillers:
        if (construction, constituent) not in constituents or filler not in resolved.constructions:
            raise Error(
                "table ecg_fillers does not agree with the grammar's definitions:"
                f" it has {filler} as a filler of {construction}.{constituent}"
            )
