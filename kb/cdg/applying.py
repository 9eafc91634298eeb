"""A stored grammar at work on typed or stored sentences."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from ..corpus.arcs.model import Analysis, Totals
from ..corpus.sentence import Sentence
from ..corpus.stored import Corpus, choose_tags, sentence_count, sentence_pages, tag_columns
from ..errors import QueryError, did_you_mean
from ..formalism import Metrics
from ..patterns.statistics import share
from ..store.catalog import Stored, options_of
from ..store.session import Session
from ..store.sql import SqlFile
from . import annotations
from .attachments import Attachments
from .constraints import Constraints
from .lookup import Lexicon
from .options import CdgOptions, SearchOptions
from .parser import Parser, Word

_ANNOTATIONS = SqlFile(annotations.__file__)


class Reader:
    """Looks up words, and parses them."""

    def __init__(
        self, session: Session, grammar: Stored, options: SearchOptions, best: int = 1
    ) -> None:
        self._session, self._grammar, self._cap = session, grammar, options.cap
        self._stored = stored = CdgOptions.parse(options_of(session, grammar.id), "cdg")
        with session.reporter.task("Reading the grammar"):
            constraints = Constraints(session, grammar.id, stored.method, stored.shared_modifiee)
            self._parser = Parser(constraints, Attachments(session, grammar.id), options, best)
            self._lexicon = Lexicon(session, grammar.id)

    def parse_typed(self, sentence: Sentence, entries: str | None) -> Analysis:
        """Parse a sentence from the lexicon. Tags that were typed with it narrow the entries."""
        if entries in ("gold", "tags") and sentence.xpos is None:
            raise QueryError(f"With entries = {entries}, type the sentence as word/TAG.")
        tags = (entries != "lexicon" and sentence.xpos) or [None] * len(sentence.forms)
        for tag in filter(None, tags):
            if tag not in self._lexicon.categories:
                hint = did_you_mean(tag, self._lexicon.categories)
                raise QueryError(f"{self._grammar.name} has no category {tag}.{hint}")
        if unknown := [form for form in dict.fromkeys(sentence.forms) if form not in self._lexicon]:
            self._session.reporter.note(f"Not in the lexicon, so guessed: {' '.join(unknown)}")
        pairs = zip(sentence.forms, tags, strict=True)
        with self._session.reporter.task("Parsing"):
            return self._parser.parse([Word(f, self._lexicon.choices(f, tag)) for f, tag in pairs])

    def default_entries(self, corpus: Corpus) -> str:
        """A treebank's entries are trusted whole; a tagger gives categories but no features."""
        if (self._stored.tags or "upos") not in tag_columns(self._session, corpus):
            return "lexicon"
        annotated = f"SELECT bool_or(head IS NOT NULL OR feats IS NOT NULL) FROM {corpus.tokens}"
        return "gold" if self._session.value(annotated) else "tags"

    def parse_corpus(self, corpus: Corpus, entries: str) -> Iterator[tuple[int, Analysis]]:
        """Each sentence's id and analysis."""
        total = sentence_count(self._session, corpus)
        with self._session.reporter.task("Parsing", total) as advance:
            for number, words in self._sentences(corpus, entries):
                yield number, replace(self._parser.parse(words), tokens=len(words))
                advance(1)

    def report(self, totals: Totals) -> Metrics:
        """The metrics of parsed sentences, with notes on the limits that they reached."""
        counts, reporter = totals.counts, self._session.reporter
        totals.note_limits(reporter)
        if counts["capped"]:
            reporter.note(
                f"{counts['capped']} of {counts['sentences']} sentences have at least {self._cap}"
                " parses (the option cap), so ambiguity is a lower bound."
            )
        ambiguity = share(counts["parses"], counts["parsed"])
        return totals.metrics("backed_off", "capped") | {"ambiguity": ambiguity}

    def _sentences(self, corpus: Corpus, entries: str) -> Iterator[tuple[int, list[Word]]]:
        session, category = self._session, "NULL"
        if entries != "lexicon":
            category = f"coalesce({choose_tags(session, corpus, self._stored.tags)}, 'X')"
        features = _ANNOTATIONS("features", tokens=corpus.tokens)
        session.step("parser_features", features, self._stored.ignored_features)
        for page in sentence_pages(session, corpus):
            rows = session.rows(
                f"SELECT sentence_id, form, {category}, coalesce(features, '') FROM {corpus.tokens}"
                f" LEFT JOIN parser_features USING (feats) WHERE {page} ORDER BY token_no"
            )
            for number, tokens in groupby(rows, lambda row: row[0]):
                yield number, [self._word(*token[1:], entries=entries) for token in tokens]

    def _word(self, form: str, category: str, features: str, *, entries: str) -> Word:
        if entries == "gold":
            return Word(form, {(category, features): 0.0})
        return Word(form, self._lexicon.choices(form, category))
