"""Tag sentences as they stream by, with a stored tagger or the bundled English one."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice

from ...store.catalog import Stored, lookup, options_of, require
from ...store.session import Session
from ..sentence import Sentence
from .crf import CrfTagger
from .english import looks_english, tag_english

ENGLISH = "english"
NO_TAGGER = "none"
_SAMPLE_SENTENCES = 200


def load_tagger(session: Session, stored: Stored) -> CrfTagger:
    """A stored tagger, ready to use."""
    query = "SELECT model FROM _store.tagger_models WHERE object_id = ?"
    return CrfTagger(session.value(query, stored.id))


class Tagging:
    """Applies the `tagger` option to a stream, and remembers what it came to."""

    def __init__(self, session: Session, choice: str | None) -> None:
        self._session = session
        self._choice = choice
        found = lookup(session, choice) if choice else None
        is_keyword = choice is None or choice.lower() in (ENGLISH, NO_TAGGER)
        self.stored = found if found and found.kind == "tagger" else None
        if choice is not None and not is_keyword:
            self.stored = require(session, choice, "tagger")
        self.applied = self.stored.name if self.stored else (choice or NO_TAGGER).lower()

    def tag(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """The sentences, tagged. With no choice made, only untagged English is."""
        stream = iter(sentences)
        if self._choice is None:
            yield from self._tag_if_english(stream)
            return
        tag = self._chosen_tagger()
        for sentence in stream:
            tag(sentence)
            yield sentence

    def _chosen_tagger(self) -> Callable[[Sentence], None]:
        if self.stored is None:
            return _tag_english if self.applied == ENGLISH else lambda sentence: None
        tagger = load_tagger(self._session, self.stored)
        column = options_of(self._session, self.stored.id)["tags"]
        return lambda sentence: setattr(sentence, column, tagger.tag(sentence.forms))

    def _tag_if_english(self, stream: Iterator[Sentence]) -> Iterator[Sentence]:
        for first in stream:
            if not _untagged(first):
                yield first
                continue
            sample = [first, *islice(stream, _SAMPLE_SENTENCES - 1)]
            if looks_english(sample):
                self.applied = ENGLISH
                self._session.reporter.note(
                    "The text had no tags and looks like English, so the bundled English tagger"
                    " tagged it. WITH tagger = NAME or none chooses otherwise."
                )
            else:
                self._session.reporter.note(
                    "The text has no tags and does not look like English, so it is stored"
                    " untagged, and syn slots will use induced word classes. For real tags, INDUCE"
                    " tagger from a tagged corpus and load WITH tagger = NAME (or = english)."
                )
            for sentence in chain(sample, stream):
                if self.applied == ENGLISH and _untagged(sentence):
                    _tag_english(sentence)
                yield sentence


def _untagged(sentence: Sentence) -> bool:
    return not any(sentence.upos or ()) and not any(sentence.xpos or ())


def _tag_english(sentence: Sentence) -> None:
    upos, xpos = tag_english(sentence.forms)
    sentence.upos, sentence.xpos = [*upos], [*xpos]
