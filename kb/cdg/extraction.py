"""ARVs and ARVPs from annotated sentences (the paper's section 2), in two stages.

`observe` lists every role value and every pair with all that is known of it. `store_constraints`
then keeps what the method records. Other sources of observations can be added between the two.
"""

from dataclasses import dataclass

from ..corpus.stored import Corpus
from ..patterns.model import Slot
from ..patterns.printing import show_pattern
from ..store.session import Session
from ..store.sql import SqlFile, literal
from .options import CdgOptions

_SQL = SqlFile(__file__)

ARV_FIELDS = (
    "category", "features", "role", "label", "px_mx", "modifiee_category", "modifiee_features",
)  # fmt: skip
RELATIONS = ("px1_mx1", "px2_mx2", "px1_px2", "mx1_mx2", "px1_mx2", "mx1_px2")
PLACES = {"px1": "a.position", "mx1": "a.modifiee", "px2": "b.position", "mx2": "b.modifiee"}
"""The columns that the relations compare, in a join of role values a and b."""
ARVP_FIELDS = (
    *(f"{field}{side}" for side in (1, 2) for field in ARV_FIELDS if field != "px_mx"),
    *RELATIONS,
)


@dataclass(frozen=True)
class Observations:
    """Relations to put after FROM. Each has its fields, `sentence_id` and `frequency`."""

    arvs: str
    """With `ARV_FIELDS`."""
    arvps: str
    """With `ARVP_FIELDS`, none of them NULL."""
    words: str
    """With entry, category and features."""


def observe(session: Session) -> Observations:
    """What the temporary table `role_values` shows."""
    session.step(
        "abstract_values", _SQL("abstract_values", px_mx=relation("v.position", "v.modifiee"))
    )
    session.step("coded_values", _coded_values(session))
    relations = ", ".join(
        f"{relation(PLACES[name[:3]], PLACES[name[4:]])} AS {name}" for name in RELATIONS
    )
    return Observations(
        "(SELECT *, 1 AS frequency FROM abstract_values)",
        f"({_SQL('pairs', relations=relations)})",
        "(SELECT *, 1 AS frequency FROM abstract_values WHERE role = 'G')",
    )


def _coded_values(session: Session) -> str:
    """The texts as ENUMs, since millions of pairs are grouped much faster by small codes."""
    columns = ["sentence_id", "position", "modifiee"]
    for field in ARV_FIELDS:
        rows = session.rows(f"SELECT DISTINCT {field} FROM abstract_values ORDER BY 1")
        texts = [text for (text,) in rows]
        codable = texts and not any("\0" in text for text in texts)
        coded = f"ENUM({', '.join(map(literal, texts))})" if codable else "VARCHAR"
        columns.append(f"{field}::{coded} AS {field}")
    return f"SELECT {', '.join(columns)} FROM abstract_values"


def relation(left: str, right: str) -> str:
    """SQL for how two positions compare."""
    less, same, more = (f"'{sign}'::ENUM('<', '=', '>')" for sign in "<=>")
    return (
        f"CASE WHEN {left} < {right} THEN {less} WHEN {left} = {right} THEN {same} ELSE {more} END"
    )


def project(arvps: str, options: CdgOptions) -> str:
    """A relation of pairs as the method sees them, with `linked` and their other columns."""
    scope, _, modifiees = options.method.partition("_")
    detailed = "linked" if scope == "feature" else "true"
    return "({})".format(
        _SQL(
            "project",
            arvps=arvps,
            shared=str(options.shared_modifiee),
            features=detailed,
            modifiees=detailed if modifiees else "false",
            kept="linked" if scope == "direct" else "true",
        )
    )


def store_constraints(
    session: Session, grammar_id: int, corpus: Corpus, seen: Observations, options: CdgOptions
) -> None:
    """Write a grammar's ARVs, ARVPs, lexicon and table T."""
    session.step("examples", _SQL("examples", sentences=corpus.sentences))
    for table, select in {
        "arvs": _counted(seen.arvs, *ARV_FIELDS),
        "arvps": _counted(project(seen.arvps, options), *ARVP_FIELDS, "linked"),
        "lexicon": _SQL("lexicon", entries=_counted(seen.words, "entry", "category", "features")),
        "category_table": _counted(
            f"({_SQL('supported', arvs=seen.arvs, words=seen.words)})",
            "category", "kind", "name", "value",
        ),
    }.items():  # fmt: skip
        session.insert_select(f"_store.{table}", grammar_id, select)


def _counted(rows: str, *fields: str) -> str:
    return _SQL("counted", rows=rows, fields=", ".join(fields))


def frame_name(values: list[str]) -> str:
    """A head's slots as a pattern."""
    return show_pattern(tuple(Slot("syn", value) for value in values))


def store_heads(session: Session, grammar_id: int) -> int:
    """Write each frame in `role_values`, such as [nsubj VERB obj N1 N2], and count them."""
    frames = session.rows(_SQL("frames"))
    constructions, slots = [], []
    for number, (values, frequency, examples) in enumerate(frames, 1):
        constructions.append((number, frame_name(values), len(values), frequency, examples))
        slots += [(number, position, "syn", value) for position, value in enumerate(values, 1)]
    columns = "construction_id name length frequency examples"
    session.insert_rows("_store.constructions", grammar_id, columns, constructions)
    session.insert_rows("_store.slots", grammar_id, "construction_id position kind value", slots)
    return len(frames)
