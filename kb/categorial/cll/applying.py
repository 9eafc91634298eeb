"""A stored cll grammar, ready to parse."""

from collections.abc import Sequence
from dataclasses import replace

from ...corpus.stored import Corpus, choose_tags, tag_columns
from ...options import Options
from ...store.catalog import Stored, options_of
from ...store.session import Session
from ..categories import Category, atom
from ..derivation import Parse
from ..stored_lexicon import read_entries
from .knowledge import Knowledge
from .loaded import UNKNOWN_WORDS
from .options import PreparationOptions
from .preparation import Prepared
from .stored_knowledge import read_knowledge

# It combines with nothing, and holds the probability that a word's listed entries leave over.
_UNLISTED = atom("_unlisted")


class Reader:
    """Parses sentences as the grammar's own examples were parsed."""

    def __init__(self, session: Session, grammar: Stored) -> None:
        from .parser import LexiconParser

        self._session = session
        self._options = options_of(session, grammar.id)
        self.entries = read_entries(session, grammar.id)
        self.knowledge = read_knowledge(session, grammar.id)
        counts: dict[str, dict[Category, float]] = {}
        for word, category, frequency, probability, _ in self.entries:
            counts.setdefault(word, {})[category] = frequency or probability or 0
        self.words = {*counts, *self.knowledge.closed}
        smooths = self._options["smoothing"] not in (UNKNOWN_WORDS, "none")
        self._parser = LexiconParser(self.knowledge if smooths else self._unsmoothed(), counts)

    def preparation(self, given: Options, corpus: Corpus | None = None) -> PreparationOptions:
        """The grammar's own options, under those that a statement gives."""
        values = self._options | given.values()
        shared = {name: values[name] for name in PreparationOptions.specs() if name in values}
        options = PreparationOptions.parse(shared, "cll")
        if corpus is not None:
            if "tags" in given.values():
                choose_tags(self._session, corpus, options.tags)
            elif options.tags not in tag_columns(self._session, corpus):
                # Nouns and verbs can be told in any tagset.
                return replace(options, tags=None)
        return options

    def parse(self, prepared: Sequence[Prepared], best: int = 1) -> list[list[Parse]]:
        """Each example's best parses."""
        found = []
        with self._session.reporter.task("Parsing", len(prepared)) as advance:
            for sentence in prepared:
                found.append(self._parser.parse(sentence.example, best))
                advance(1)
        return found

    def unknown(self, sentence: Prepared) -> list[int]:
        """The places, from 0, of the words that the lexicon lacks."""
        return [i for i, word in enumerate(sentence.example.words) if word not in self.words]

    def _unsmoothed(self) -> Knowledge:
        """Every listed word keeps its probabilities, as a closed-class word does."""
        fixed: dict[str, dict[Category, float]] = {}
        for entry in self.entries:
            fixed.setdefault(entry.entry, {})[entry.category] = entry.probability or 0
        for readings in fixed.values():
            readings[_UNLISTED] = max(0, 1 - sum(readings.values()))
        return replace(
            self.knowledge, inventory=[*self.knowledge.inventory, _UNLISTED], closed=fixed
        )
