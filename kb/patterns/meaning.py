"""What patterns mean in one corpus: its tokens for typed words, and its numbers for domains."""

from collections.abc import Sequence

from ..corpus.stored import Corpus
from ..corpus.words import fold_word
from ..domains.dictionary import domain_number
from ..domains.membership import note_missing_annotation
from ..errors import QueryError
from ..store.session import Session
from .mistakes import Annotation
from .model import Item, Pattern, Regex, Slot, Tree, kind_of, rewritten, slots_of, tests_in
from .printing import show_slot
from .sequence_search import needs_short_sentences
from .spellings import Spellings
from .steps import LONGEST_WITH_GAP, Text
from .units import UnitScheme


def text_of(session: Session, corpus: Corpus, scheme: UnitScheme) -> Text:
    """The corpus as it is read under a scheme."""
    tokens, longest = session.rows(f"SELECT sum(length), max(length) FROM {corpus.sentences}")[0]
    return Text(corpus, scheme, int(tokens or 0), longest or 0, scheme.brackets(session, corpus))


def settled(
    session: Session, text: Text, patterns: Sequence[Pattern], *, typed_here: bool
) -> list[Pattern]:
    """The patterns as the matchers take them. Any that the corpus cannot answer is an error.

    A pattern that is not `typed_here` is a stored grammar's, which may know more than this corpus.
    """
    scheme, annotation = text.scheme, Annotation(session, text.corpus, text.scheme)
    for pattern in patterns:
        annotation.check(pattern, strict=typed_here)
    if any(kind_of(test) == "sem" for pattern in patterns for test in tests_in(pattern)):
        note_missing_annotation(session, scheme.domains_id, text.corpus)
    note_missing_annotation(session, scheme.classes_id, text.corpus)
    if scheme.exact_words and not typed_here:
        return list(patterns)
    words = (test for pattern in patterns for test in tests_in(pattern) if isinstance(test, Slot))
    spellings = Spellings(session, text.corpus, words, not scheme.keep_punctuation)

    def meaning(test: Slot | Regex, may_be_several: bool) -> Item:
        if isinstance(test, Regex):
            return test
        if test.kind in ("lex", "lemma") and test.value:
            if scheme.exact_words and spellings.occurs(test):
                return Slot(test.kind, fold_word(test.value))
            return spellings.item(test, may_be_several)
        return _numbered(session, scheme, test) if typed_here else test

    meant = [rewritten(pattern, meaning) for pattern in patterns]
    if text.longest > LONGEST_WITH_GAP and any(
        not isinstance(pattern, Tree) and needs_short_sentences(slots_of(pattern))
        for pattern in meant
    ):
        count = session.value(
            f"SELECT count(*) FROM {text.corpus.sentences} WHERE length > {LONGEST_WITH_GAP}"
        )
        session.reporter.note(
            f"Sentences left out, as ... and repeated groups search those of up to"
            f" {LONGEST_WITH_GAP} tokens: {count:,}."
        )
    return meant


def as_shown(session: Session, scheme: UnitScheme, pattern: Pattern) -> Pattern:
    """A typed pattern as results print it: with its domains by number."""

    def shown(test: Slot | Regex, _: bool) -> Item:
        return test if isinstance(test, Regex) else _numbered(session, scheme, test)

    return rewritten(pattern, shown)


def _numbered(session: Session, scheme: UnitScheme, slot: Slot) -> Slot:
    if slot.kind == "phrase" and scheme.constituents_id is None:
        raise QueryError(f"{show_slot(slot)} needs constituents. Add WITH constituents = NAME.")
    if slot.kind not in ("sem", "like"):
        return slot
    if scheme.domains_id is None:
        raise QueryError(f"{show_slot(slot)} needs a dictionary. Add WITH domains = NAME.")
    if slot.value is None:
        return slot
    return Slot("sem", str(domain_number(session, scheme.domains_id, slot)))
