"""Tags English with no download, from the lexicon and rules that textblob ships."""

from collections import Counter
from collections.abc import Sequence

from ..sentence import Sentence
from ..words import fold_word
from .english_lexicon import lexicon, word_set
from .english_penn import penn_tags
from .english_upos import universal_tags

_SAMPLE_WORDS = 20_000
# Common in English and rare in its neighbours, unlike `a`, `in`, `is`, `to`, `was` or `of`.
_FUNCTION_WORDS = word_set(
    """the and that with this from have has had are were been it he she they you his their which
    would what not but there can n't its who should could your our these when"""
)


def looks_english(sentences: Sequence[Sentence]) -> bool:
    """Whether the text has English function words, or consists almost wholly of English words."""
    words: Counter[str] = Counter()
    total = 0
    for sentence in sentences:
        found = [fold_word(form) for form in sentence.forms if form[:1].isalpha()]
        words.update(found)
        total += len(found)
        if total >= _SAMPLE_WORDS:
            break
    if not total:
        return False
    function_share = sum(words[word] for word in _FUNCTION_WORDS) / total
    entries = lexicon()
    known = sum(n for word, n in words.items() if entries.get(word, "FW") != "FW") / total
    return known >= 0.85 or (function_share >= 0.06 and known >= 0.55)


def tag_english(forms: list[str]) -> tuple[list[str], list[str]]:
    """The universal and the Penn Treebank tags of one sentence's words."""
    words = [fold_word(form).replace("’", "'") for form in forms]
    xpos = penn_tags(forms, words)
    return universal_tags(words, xpos), xpos
