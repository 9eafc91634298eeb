"""Units: the words, tags and domains that a corpus's tokens offer to slots.

Counting, matching and concordances all read a corpus through one `UnitScheme`, which is what
makes them agree.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import pairwise

import pyarrow as pa

from ..corpus.stored import WITHHELD, Corpus, choose_tags
from ..domains.membership import with_domain
from ..store.catalog import Stored, options_of, used_by
from ..store.session import Session, Worker
from ..store.sql import SqlFile
from .model import Slot, SlotRow
from .phrases import phrases_sql

SQL = SqlFile(__file__)
CLASS_PREFIX = "C"
PARTITION_WORDS = 400_000


@dataclass(frozen=True)
class UnitScheme:
    """How tokens become units."""

    tags: str | None = None
    """upos, xpos or classes; None where there are no syn slots."""
    keep_punctuation: bool = False
    domains_id: int | None = None
    classes_id: int | None = None
    constituents_id: int | None = None
    exact_words: bool = False
    """Whether a word is one token, spelled just so, as in a grammar that was induced."""

    @classmethod
    def using(
        cls, tags: str | None, keep_punctuation: bool, used: Mapping[str, int]
    ) -> "UnitScheme":
        """The scheme of a grammar that uses these objects, by role."""
        domains, classes, phrases = map(used.get, ("domains", "classes", "constituents"))
        return cls(tags, keep_punctuation, domains, classes, phrases)

    @classmethod
    def of_grammar(cls, session: Session, grammar: Stored) -> "UnitScheme":
        """The scheme that a construction or constituents grammar was made with."""
        options = options_of(session, grammar.id)
        if grammar.formalism == "constituents":
            return cls(options["tags"], constituents_id=grammar.id)
        used = {role: stored.id for role, stored in used_by(session, grammar.id).items()}
        scheme = cls.using(options.get("tags"), options.get("punctuation") == "keep", used)
        return replace(scheme, exact_words="min_freq" in options)

    @property
    def tag_column(self) -> str | None:
        """The column of tags that a corpus must have, if any."""
        return None if self.tags == "classes" else self.tags

    def check_readable(self, session: Session, corpus: Corpus) -> None:
        """Refuse a corpus that lacks the tags that this scheme reads."""
        if self.tag_column:
            choose_tags(session, corpus, self.tag_column)

    def stream(self, corpus: Corpus) -> str:
        """A query for the tokens that count. Their `place` runs unbroken within a sentence."""
        place = "token_no" if self.keep_punctuation else "word_no"
        return SQL("stream", place=place, tokens=corpus.codes)

    def type_units(self, corpus: Corpus) -> str:
        """A query for each token type, with its `lex`, `syn` and `sem` unit."""
        columns = {"upos": "t.upos", "xpos": "t.xpos", "classes": f"'{CLASS_PREFIX}' || t.class"}
        classed = with_domain(corpus.types, self.classes_id, "class")
        return SQL(
            "type_units",
            types=with_domain(classed, self.domains_id),
            withheld=WITHHELD,
            tag=columns.get(self.tags or "", "CAST(NULL AS VARCHAR)"),
        )

    def brackets(self, session: Session, corpus: Corpus) -> str | None:
        """A query for the corpus's phrases by token position; None without constituents."""
        if self.constituents_id is None:
            return None
        return phrases_sql(session, self.constituents_id, corpus)


def phrases_by_place(brackets: str, stream: str = "stream") -> str:
    """A query for the phrases by their places in `stream`, each with its head's type."""
    return SQL("phrases", brackets=brackets, stream=stream)


def prepare_offers(
    session: Session, corpus: Corpus, scheme: UnitScheme, kinds: tuple[str, ...]
) -> None:
    """Make the temporary table `offers`: the units of these kinds that each token type offers."""
    listed = ", ".join(f"'{kind}'" for kind in kinds) or "NULL"
    session.step("offers", SQL("offers", type_units=scheme.type_units(corpus), kinds=listed))


def prepare_units(
    session: Session, corpus: Corpus, scheme: UnitScheme, kinds: tuple[str, ...]
) -> int:
    """Make the temporary tables `stream`, `offers` and `phrases`, and return N."""
    session.step("stream", scheme.stream(corpus))
    prepare_offers(session, corpus, scheme, kinds)
    brackets = scheme.brackets(session, corpus)
    phrases = phrases_by_place(brackets) if brackets else SQL("no_phrases")
    session.step("phrases", f"SELECT start, stop, type_id FROM ({phrases})")
    return int(session.value("SELECT count(*) FROM stream"))


def keep_units(session: Session, patterns: Iterable[SlotRow]) -> list[Slot]:
    """Make the temporary table `units` of these patterns' slots, and list them by `unit_id`."""
    slots = list(dict.fromkeys(slot for pattern in patterns for slot in pattern))
    session.keep(
        "units",
        {
            "unit_id": pa.array(range(len(slots)), pa.int32()),
            "kind": pa.array([slot.kind for slot in slots], pa.string()),
            "value": pa.array([slot.value for slot in slots], pa.string()),
        },
    )
    return slots


@dataclass(frozen=True)
class Lattice:
    """SQL fragments for joining `edges`, which cost nothing when there are no phrases."""

    has_phrases: bool = False
    opens: str = "TRUE"
    """Whether the edge `e` may be a first slot: a first slot takes its phrase whole."""
    closes: str = "TRUE"
    """The same for a last slot."""


def partitions(session: Session) -> list[str]:
    """Conditions on `place` that cut `stream` between sentences, so that joins stay small."""
    firsts = session.rows(SQL("partition_starts", size=PARTITION_WORDS))
    bounds = [0, *(first for (first,) in firsts[1:])]
    return [f"place >= {low} AND place < {high}" for low, high in pairwise(bounds)] + [
        f"place >= {bounds[-1]}"
    ]


def lattice_of(worker: Worker) -> Lattice:
    """The fragments that suit the corpus in `phrases`."""
    has_phrases = worker.value("SELECT count(*) FROM phrases")
    return Lattice(True, "e.opens", "e.closes") if has_phrases else Lattice()


def edges_sql(lattice: Lattice, partition: str = "TRUE") -> str:
    """A query for where each unit listed in the temporary table `units` starts and stops."""
    words = SQL("edges", partition=partition)
    if not lattice.has_phrases:
        return words
    return SQL("edges_with_phrases", words=words, partition=partition.replace("place", "start"))


@contextmanager
def sampled_stream(session: Session, most_words: int) -> Iterator[None]:
    """For a while, cut `stream` and `phrases` down to evenly spaced sentences, if they are long."""
    every = math.ceil(session.value("SELECT count(*) FROM stream") / most_words)
    if every <= 1:
        yield
        return
    for table in ("stream", "phrases"):
        session.execute(f"ALTER TABLE {table} RENAME TO whole_{table}")
    session.step("stream", SQL("sampled_stream", every=every))
    session.step("phrases", SQL("sampled_phrases"))
    yield
    session.discard("stream", "phrases")
    for table in ("stream", "phrases"):
        session.execute(f"ALTER TABLE whole_{table} RENAME TO {table}")
