"""Words as people type them, turned into the tokens that a corpus has for them."""

import re
from collections.abc import Iterable

from ..corpus.stored import Corpus
from ..corpus.tags import is_punctuation
from ..corpus.tokenizer import tokenize
from ..corpus.words import fold_word
from ..errors import QueryError
from ..store.session import Session
from .conditions import escaped
from .model import Condition, Fused, Item, Regex, Slot, any_of, one_of
from .printing import show_slot

_COLUMNS = {"lex": "word", "lemma": "folded_lemma"}


class Spellings:
    """Knows which of the ways to read some typed words occur in a corpus."""

    def __init__(
        self, session: Session, corpus: Corpus, typed: Iterable[Slot], skips_punctuation: bool
    ) -> None:
        self._skips_punctuation = skips_punctuation
        slots = {slot for slot in typed if slot.kind in _COLUMNS and slot.value}
        words = (word for slot in slots if slot.kind == "lex" for word in str(slot.value).split())
        wanted = {spelling for word in words for spelling in _with_either_apostrophe(word)}
        self._multiwords = multiwords = set(
            map(_straight, _among(session, corpus.multiwords, "word", wanted))
        )
        self._known: set[tuple[str, str]] = set()
        for kind, column in _COLUMNS.items():
            wanted = {
                spelling
                for text in (slot.value or "" for slot in slots if slot.kind == kind)
                if not text.isalnum() or _splits(text) or fold_word(text) in multiwords
                for word in (text, *text.split())
                for part in (word, *(part for split in _splits(word) for part in split))
                for spelling in _with_either_apostrophe(part)
            }
            self._known |= {(kind, word) for word in _among(session, corpus.types, column, wanted)}

    def occurs(self, slot: Slot) -> bool:
        """Whether it is known to be a token just as it is typed."""
        return (slot.kind, fold_word(slot.value or "")) in self._known

    def item(self, slot: Slot, may_be_several: bool) -> Item:
        """What matches a typed word or lemma."""
        text = slot.value or ""
        whole = self._one_token(slot.kind, text)
        options: list[tuple[Item, ...]] = []
        if len(words := text.split()) > 1:
            marks = self._skips_punctuation
            kept = [word for word in words if not (marks and is_punctuation(word, None, None))]
            options.append(tuple(self.item(Slot(slot.kind, word), True) for word in kept or words))
        elif slot.kind == "lex" and (fused := self._fused(text)):
            options.append((fused,))
        if may_be_several or not options:
            return one_of((whole,), *options)
        if not self._has(slot.kind, text):
            raise QueryError(
                f"{show_slot(slot)} is several tokens, but a slot in a tree, or under & or !, is"
                ' one. Give each its own slot, as in {~give, compound:prt="up"}.'
            )
        return whole

    def _has(self, kind: str, word: str) -> bool:
        return any((kind, spelling) in self._known for spelling in _with_either_apostrophe(word))

    def _one_token(self, kind: str, text: str) -> Condition:
        typed, *others = _with_either_apostrophe(text)
        spellings = [
            Slot(kind, w) for w in (typed, *others) if w == typed or (kind, w) in self._known
        ]
        if "ı" not in text and not ("I" in text and not text.isascii()):
            return any_of(*spellings)
        # In Turkish the capital of ı is I, which folds to i.
        letters = fold_word(text.replace("I", "ı"))
        capitals = (("İ" if c == "i" else c.upper(), c) for c in letters)
        expression = "".join(f"(?:{escaped(upper)}|{escaped(lower)})" for upper, lower in capitals)
        return any_of(*spellings, Regex("form" if kind == "lex" else "lemma", expression))

    def _fused(self, text: str) -> Fused | None:
        word = _straight(fold_word(text))
        splits = [split for split in _splits(text) if all(self._has("lex", p) for p in split)]
        return Fused(word, tuple(splits)) if splits or word in self._multiwords else None


def _splits(text: str) -> list[tuple[str, ...]]:
    """The ways in which treebanks cut a word: before a clitic, after an elision, at hyphens."""
    word = _straight(fold_word(text))
    if " " in word:
        return []
    found = [tokenize(word), *(re.split(at, word) for at in (r"(?<=\w')", r"(?='\w)", r"\b(-)\b"))]
    splits = (tuple(filter(None, split)) for split in found)
    return list(dict.fromkeys(split for split in splits if len(split) > 1))


def _straight(word: str) -> str:
    return word.replace("’", "'")


def _with_either_apostrophe(text: str) -> list[str]:
    word = fold_word(text)
    return list(dict.fromkeys([word, _straight(word), word.replace("'", "’")]))


def _among(session: Session, relation: str, column: str, wanted: set[str]) -> list[str]:
    if not wanted:
        return []
    select = f"SELECT DISTINCT {column} FROM {relation} WHERE {column} IN (SELECT unnest(?))"
    return [word for (word,) in session.rows(select, sorted(wanted))]
