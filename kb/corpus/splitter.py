"""Finds the sentences of a paragraph by their final punctuation."""

from collections.abc import Iterator

from .tagger.english_lexicon import word_set
from .tokenizer import TITLES, token_spans

_WIDE_STOPS = "。！？｡"
STOPS = ".!?…‼।॥؟۔։።။។" + _WIDE_STOPS
CLOSERS = "\"'”’“»«›)]}」』）】》"

# After an abbreviation, a capital may begin a name; these words begin a sentence.
_OPENERS = word_set(
    """A After Although An And As At But For He Her His How However I If In It Its Meanwhile My
    Now On Our She So Some That The Their Then There These They This Those We What When While
    Why Yet You"""
)


def split_sentences(paragraph: str) -> Iterator[tuple[int, int, list[str]]]:
    """Each sentence's start and end in the paragraph, and its words."""
    spans = token_spans(paragraph)
    words = [paragraph[start:end] for start, end in spans]
    first = 0
    for index, word in enumerate(words):
        if word[-1] not in STOPS or index < first:
            continue
        after = index + 1
        while after < len(words) and _closes(words[after], spans[after][0] > spans[after - 1][1]):
            after += 1
        if after == len(words):
            break
        is_spaced = spans[after][0] > spans[after - 1][1]
        if _ends_sentence(words, first, index, after, is_spaced):
            yield spans[first][0], spans[after - 1][1], words[first:after]
            first = after
    if words:
        yield spans[first][0], spans[-1][1], words[first:]


def _closes(word: str, is_spaced: bool) -> bool:
    if is_spaced:
        return word in ("''", "”", "»", ")", ".")
    return not word.strip(CLOSERS + STOPS)


def _ends_sentence(words: list[str], first: int, stop: int, after: int, is_spaced: bool) -> bool:
    mark, following = words[stop], words[after]
    if mark in _WIDE_STOPS:
        return True
    if following in (",", ";", ":") or (stop == first and not mark.strip(STOPS)):
        return False
    if mark.strip(STOPS):
        opener = next((word for word in words[after : after + 2] if word[0].isalnum()), "")
        return opener in _OPENERS and mark[:-1].lower() not in TITLES | {"e.g", "i.e"}
    before = words[stop - 1]
    if not is_spaced:
        return before[1:].islower() and len(before) > 2 and following.istitle()
    if mark == "." and before.isdigit() and stop == first + 1:
        return False  # the number of a list item
    if mark == "…" or mark.startswith(".."):
        return following[0].isupper() and following != "I"
    if following[0].islower():
        # A short word with a period is taken for an abbreviation, unless the writer uses no
        # capitals; a quoted question or cry leads on to its speaker.
        return after == stop + 1 and (mark != "." or words[first].islower() or len(before) > 4)
    return True
