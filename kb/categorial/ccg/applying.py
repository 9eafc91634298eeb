"""A stored CCG applied to sentences: what it parses of each, and the heads that follow."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from ...corpus.sentence import Sentence
from ...corpus.stored import Corpus, choose_tags, tag_columns
from ...corpus.tags import is_punctuation
from ...corpus.words import fold_word
from ...errors import QueryError
from ...store.catalog import Stored, options_of
from ...store.session import Session
from ..categories import N, S, parse_category
from ..dependencies import heads_of, right_branching
from ..derivation import Derivation, Parse
from ..rules import Rule, RuleSet
from ..stored_lexicon import read_lexicon
from .options import DependencyOptions
from .preparation import UNTAGGED, Prepared, prepare_sentence

T = TypeVar("T")


@dataclass
class Reading:
    """A sentence, with the part of it that the parser gets."""

    whole: Prepared
    positions: list[int]
    """The tokens that are parsed, from 1."""
    entries: tuple[str, ...]
    """What each of them is looked up by: its tag, or its form."""
    parses: list[Parse] = field(default_factory=list)
    too_long: bool = False

    def parsed_part(self, column: Sequence[T]) -> list[T]:
        """A column of the whole sentence, cut down to the tokens that are parsed."""
        return [column[position - 1] for position in self.positions]

    def heads(self, derivation: Derivation | None, options: DependencyOptions) -> list[int]:
        """Every token's head; right-branching with no derivation. Unparsed marks join the root."""
        if not self.positions:
            return right_branching(len(self.whole.forms))
        if derivation is None:
            inner = right_branching(len(self.positions))
        else:
            tags, forms = self.parsed_part(self.whole.tags), self.parsed_part(self.whole.forms)
            inner = heads_of(derivation, tags, forms, options.heads, options.coordination)
        heads = [self.positions[inner.index(0)]] * len(self.whole.forms)
        for position, head in zip(self.positions, inner, strict=True):
            heads[position - 1] = self.positions[head - 1] if head else 0
        return heads


class Reader:
    """An induced grammar, which parses tags, or a loaded lexicon, which parses words."""

    def __init__(self, session: Session, grammar: Stored) -> None:
        from ..parser import LONGEST_SENTENCE, Parser

        self.session = session
        self.longest = LONGEST_SENTENCE
        options = options_of(session, grammar.id)
        self.parses_words = "root" in options
        self.column = options.get("tags", "xpos")
        self.lexicon = read_lexicon(session, grammar.id)
        self.classes: dict[str, str] = dict(
            session.rows(
                "SELECT tag, class FROM _store.tag_classes WHERE object_id = ?", grammar.id
            )
        )
        self._keeps_marks = self.parses_words or options["punctuation"] == "keep"
        rules = session.rows(
            "SELECT parent, combinator, left_child, right_child, probability"
            " FROM _store.ccg_rules WHERE object_id = ? ORDER BY ALL",
            grammar.id,
        )
        with session.reporter.task("Compiling the rules"):
            self._parser = Parser(
                self.lexicon,
                RuleSet(options["composition"], options["raising"] == "true"),
                None if self.parses_words else {Rule(*row[:4]): row[4] for row in rules},
                (parse_category(options["root"]),) if self.parses_words else (S, N),
            )

    def choose_column(self, corpus: Corpus, options: DependencyOptions) -> None:
        """Check that the corpus has the tags that are needed."""
        if not self.parses_words:
            if self.column not in tag_columns(self.session, corpus):
                raise QueryError(
                    f"The grammar parses {self.column} tags, which {corpus.name} lacks. Load it"
                    f" WITH tagger = a tagger that gives {self.column}, or induce a grammar over"
                    " the tags that it has."
                )
        elif options.heads == "ud" or tag_columns(self.session, corpus):
            self.column = choose_tags(self.session, corpus, None)

    def reading(self, sentence: Sentence) -> Reading:
        """A sentence ready to parse. Punctuation that the grammar does not know is left out."""
        whole = prepare_sentence(sentence, self.column, self.classes, keep_punctuation=True)
        entries = [self._entry(*token) for token in zip(whole.forms, whole.tags, strict=True)]
        positions = []
        for position, entry in enumerate(entries, 1):
            untagged = whole.tags[position - 1] == UNTAGGED
            form = whole.forms[position - 1]
            is_mark = position in whole.marks or (untagged and is_punctuation(form, None, None))
            if not is_mark or (self._keeps_marks and entry in self.lexicon):
                positions.append(position)
        return Reading(whole, positions, tuple(entries[p - 1] for p in positions))

    def parse(self, readings: Sequence[Reading], n: int = 1, max_length: int | None = None) -> None:
        """Give each reading its best parses. A sequence that recurs is parsed once."""
        for reading in readings:
            over_option = max_length is not None and reading.whole.length > max_length
            reading.too_long = over_option or len(reading.entries) > self.longest
        wanted = [r for r in readings if r.entries and not r.too_long and not self.unknown(r)]
        with self.session.reporter.task("Parsing", len(wanted)) as advance:
            found = self._parser.parse_all([r.entries for r in wanted], n, advance)
        for reading, parses in zip(wanted, found, strict=True):
            reading.parses = parses

    def unknown(self, reading: Reading) -> list[tuple[int, str]]:
        """The position and entry of each token that has no category."""
        tokens = zip(reading.positions, reading.entries, strict=True)
        return [(position, entry) for position, entry in tokens if entry not in self.lexicon]

    def _entry(self, form: str, tag: str) -> str:
        if not self.parses_words:
            return tag
        return form if form in self.lexicon else self._lower_case.get(fold_word(form), form)

    @cached_property
    def _lower_case(self) -> dict[str, str]:
        """The entries that are written in lower case, by their folded spelling if none has it."""
        entries = {fold_word(word): word for word in self.lexicon if word == word.lower()}
        return {word: word if word in self.lexicon else entry for word, entry in entries.items()}
