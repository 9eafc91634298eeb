"""A sentence typed in a query, tagged as a grammar's own corpus was."""

import re
import unicodedata
from collections import Counter, defaultdict
from dataclasses import dataclass

from ...errors import QueryError
from ...options import Options, option
from ...store.catalog import Stored, options_of, used_by
from ...store.session import Session
from ..sentence import MOST_WORDS, Column, Sentence
from ..stored import Corpus
from ..tokenizer import tokenize
from ..words import fold_word
from .applying import ENGLISH, Tagging
from .english import looks_english

TAGGER_HELP = "a stored tagger or english, for a typed sentence (chosen to suit the grammar)"
_PRETAGGED = re.compile(r"(?!\w+://)(.+)/([^/\d][^/]*)")
_SUFFIX_LETTERS = 3
_PENN_TAGS = ("DT", "NN", "NNS", "JJ", "PRP", "VBZ")


@dataclass(frozen=True)
class TypedOptions(Options):
    """The options of PARSE for a grammar that reads tags."""

    tagger: str | None = option(None, TAGGER_HELP)


def typed_sentence(
    session: Session, grammar: Stored, text: str, column: str | None, tagger: str | None
) -> Sentence:
    """Tokenise text, and fill its tag column if one is named. `word/TAG` text keeps its tags."""
    text = unicodedata.normalize("NFC", text)
    _check_length(text.split())
    pairs = [found for word in text.split() if (found := _PRETAGGED.fullmatch(word))]
    if pairs and len(pairs) == len(text.split()):
        tags: list[str | None] = [pair[2] for pair in pairs]
        sentence = Sentence([pair[1] for pair in pairs])
        setattr(sentence, column or "xpos", tags)
        return sentence
    sentence = Sentence(tokenize(text), text=text)
    if not sentence.forms:
        raise QueryError("The sentence is empty.")
    _check_length(sentence.forms)
    if column is not None:
        _tag(session, grammar, sentence, column, tagger)
        if getattr(sentence, column) is None:
            raise QueryError(
                f"{grammar.name} needs {column} tags, which that tagger does not give. Choose"
                " another, or type the sentence as word/TAG."
            )
    return sentence


def typed_lemmas(session: Session, grammar: Stored, sentence: Sentence) -> Column:
    """Each word's commonest lemma in the grammar's corpus, or else the word itself."""
    words = [fold_word(form) for form in sentence.forms]
    corpus = used_by(session, grammar.id).get("corpus")
    lemmas: dict[str, str] = {}
    if corpus is not None:
        lemmas.update(session.rows(
            f"SELECT word, lemma FROM {Corpus.of(corpus).types} WHERE lemma IS NOT NULL"
            " AND word IN (SELECT unnest(?)) GROUP BY ALL ORDER BY sum(frequency), lemma",
            words,
        ))  # fmt: skip
    if not lemmas:
        session.reporter.note(
            f"{grammar.name} has no corpus with lemmas, so each word was taken for its own lemma."
        )
    return [lemmas.get(word, word) for word in words]


def _check_length(words: list[str]) -> None:
    if len(words) > MOST_WORDS:
        raise QueryError(f"A sentence has at most {MOST_WORDS:,} words. LOAD a longer text.")


def _tag(
    session: Session, grammar: Stored, sentence: Sentence, column: str, tagger: str | None
) -> None:
    corpus = used_by(session, grammar.id).get("corpus")
    if tagger is None and corpus is not None:
        own = used_by(session, corpus.id).get("tagger")
        tagger = own.name if own else None
        if tagger is None and not _suits_english_tagger(session, corpus, column):
            setattr(sentence, column, _commonest_tags(session, corpus, sentence.forms, column))
            session.reporter.note(
                f"Each word got its commonest tag in {corpus.name}. For better tags, INDUCE tagger"
                " and add WITH tagger = NAME, or type the sentence as word/TAG."
            )
            return
    list(Tagging(session, tagger or ENGLISH).tag([sentence]))


def _suits_english_tagger(session: Session, stored: Stored, column: str) -> bool:
    if options_of(session, stored.id).get("tagger") == ENGLISH:
        return True
    corpus = Corpus.of(stored)
    tagset = {tag for (tag,) in session.rows(f"SELECT DISTINCT xpos FROM {corpus.types}")}
    sample = session.rows(f"SELECT forms FROM {corpus.sentences} WHERE sentence_id <= 200")
    return (column == "upos" or tagset.issuperset(_PENN_TAGS)) and looks_english(
        [Sentence(forms) for (forms,) in sample]
    )


def _commonest_tags(session: Session, stored: Stored, forms: list[str], column: str) -> list[str]:
    """An unknown word takes the tag of most words that end as it does."""
    by_word: defaultdict[str, Counter[str]] = defaultdict(Counter)
    by_ending: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for word, tag, frequency in session.rows(
        f"SELECT word, {column}, sum(frequency) FROM {Corpus.of(stored).types}"
        f" WHERE {column} IS NOT NULL GROUP BY form, word, upos, xpos ORDER BY min(type_id)"
    ):
        by_word[word][tag] += frequency
        for ending in _endings(word):
            by_ending[ending][tag] += 1

    def commonest(word: str) -> str:
        evidence = [by_word[word], *(by_ending[ending] for ending in _endings(word))]
        return next(filter(None, evidence)).most_common(1)[0][0]

    return [commonest(fold_word(form)) for form in forms]


def _endings(word: str) -> list[str]:
    return [word[-letters:] for letters in range(_SUFFIX_LETTERS, 0, -1)] + [""]
