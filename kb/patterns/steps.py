"""A search as named SQL steps, which together are one SELECT that also runs outside gramkb."""

from dataclasses import dataclass

from ..corpus.stored import FIRST_TOKEN, FIRST_WORD, LAST_TOKEN, LAST_WORD, Corpus
from ..store.sql import SqlFile, literal
from .conditions import Edges, token_test
from .model import Condition, Cql, Pattern, Tree
from .units import UnitScheme, phrases_by_place

SQL = SqlFile(__file__)
LONGEST_WITH_GAP = 300
"""In tokens. With `...` or a repeated group, a sentence's matches grow as a power of its length."""
FREE_PARTIAL_MATCHES = 2_000_000
PARTIAL_MATCHES_A_TOKEN = 10
FREE_SPANNED_TOKENS = 10_000_000
SPANNED_TOKENS_A_TOKEN = 100


@dataclass(frozen=True)
class Text:
    """A corpus as a search reads it."""

    corpus: Corpus
    scheme: UnitScheme
    tokens: int
    longest: int
    """Its longest sentence, in tokens."""
    brackets: str | None = None
    """The query for its phrases, if phrases may fill slots."""

    @property
    def budget(self) -> int:
        """The most partial matches that one step of a search may make."""
        return FREE_PARTIAL_MATCHES + PARTIAL_MATCHES_A_TOKEN * self.tokens

    @property
    def too_many(self) -> str:
        """Why a search that is over its budget is refused."""
        return (
            f"The pattern fits {self.corpus.name} in too many ways: over {self.budget:,} before its"
            " last slot is tried. Bound its repetitions, as in (_){0,5}, or give its open slots a"
            " relation or a tag."
        )

    @property
    def most_spanned(self) -> int:
        """The most tokens that one pattern's matches may span, where each token must be read."""
        return FREE_SPANNED_TOKENS + SPANNED_TOKENS_A_TOKEN * self.tokens

    @property
    def too_long(self) -> str:
        """Why matches that span more are refused."""
        return (
            f"The pattern's matches in {self.corpus.name} are too many and too long: together they"
            f" span over {self.most_spanned:,} tokens. Bound its repetitions, as in (_){{0,5}}, or"
            " give its open slots a relation or a tag."
        )

    def counts_punctuation(self, pattern: Pattern) -> bool:
        """Whether marks are tokens to this pattern. To trees and CQL they always are."""
        return self.scheme.keep_punctuation or isinstance(pattern, Tree | Cql)

    def edges(self, pattern: Pattern) -> Edges:
        """What `position` means to this pattern."""
        if isinstance(pattern, Tree):
            return {"first": FIRST_TOKEN | FIRST_WORD, "last": LAST_TOKEN | LAST_WORD}
        if self.counts_punctuation(pattern):
            return {"first": FIRST_TOKEN, "last": LAST_TOKEN}
        return {"first": FIRST_WORD, "last": LAST_WORD}


class Steps:
    """Collects the steps. One that is asked for twice is made once."""

    def __init__(self, text: Text) -> None:
        self.text = text
        self._names: dict[str, str] = {}
        self._written = [f"typed AS NOT MATERIALIZED ({text.scheme.type_units(text.corpus)})"]

    def __str__(self) -> str:
        return ",\n".join(self._written)

    def add(self, purpose: str, select: str, how: str = "") -> str:
        """Add a step, and give its name."""
        if select not in self._names:
            self._names[select] = f"{purpose}_{len(self._written)}"
            self._written.append(f"{self._names[select]} AS {how}({select})")
        return self._names[select]

    def bounded(self, select: str) -> str:
        """A query for the same rows, which fails as soon as there are more than the budget."""
        budget = self.text.budget
        rows = self.add("tried", f"SELECT * FROM ({select}) LIMIT {budget + 1}", "MATERIALIZED ")
        return SQL("within_budget", rows=rows, budget=budget, cause=literal(self.text.too_many))

    def within_reach(self, matches: str) -> str:
        """The step of the same located matches, which fails if they span too many tokens."""
        most, cause = self.text.most_spanned, literal(self.text.too_long)
        return self.add("checked", SQL("within_reach", rows=matches, most=most, cause=cause))

    def stream(self, punctuation: bool, short: bool = False) -> str:
        """The step of the tokens that count; if `short`, outside very long sentences."""
        corpus = self.text.corpus
        select = SQL("stream", place="token_no" if punctuation else "word_no", codes=corpus.codes)
        if short and self.text.longest > LONGEST_WITH_GAP:
            select += " " + SQL("short", sentences=corpus.sentences, longest=LONGEST_WITH_GAP)
        return self.add("stream", select, "NOT MATERIALIZED ")

    def phrases(self, stream: str) -> str:
        """The step of the phrases, by their places in a stream."""
        return self.add("phrases", phrases_by_place(self.text.brackets or "", stream))

    def test(self, condition: Condition, pattern: Pattern) -> str:
        """SQL over a row of a stream, for one of this pattern's conditions."""
        return token_test(condition, self.text.corpus.relations, self.text.edges(pattern))


@dataclass(frozen=True)
class Found:
    """The steps that match one pattern."""

    hits: str
    """A row for each match."""
    order: str
    """What sorts those rows by their place in the corpus."""
    located: str
    """A query, with `{hits}` to be filled, for some of these rows as `sentence_id`,
    `first_position`, `last_position`, and for slot n `first_n`, `last_n` and `type_n`.

    A slot with no token has NULL for each, and one that may have several has no `type_n`.
    """
    stream: str

    def rows(self, first: int | None = None) -> str:
        """The query for every match, or for the first so many."""
        some = f"(SELECT * FROM {self.hits} ORDER BY {self.order} LIMIT {first})"
        return self.located.replace("{hits}", self.hits if first is None else some)
