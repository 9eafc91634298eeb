"""EXPORT of a cll grammar's lexicon in either notation, and how LOAD knows such a file."""

import re
from collections.abc import Iterable, Sequence

import pyarrow as pa

from ...kb.categorial.categories import parse_category
from ...kb.categorial.cll.loaded import written_entries
from ...kb.categorial.cll.options import NotationOptions
from ...kb.categorial.cll.written import show_category
from ...kb.store.catalog import Stored
from ...kb.store.session import Session
from ...loaders.categorial import cll_lexicon
from ...loaders.files.source import Source
from ...loaders.files.tables import shows_header

_HEADER = re.compile(r"(?i)(?=.*\b(word|entry|form)s?\b).*\b(cat|category|categories)\b")
_CATEGORY_ROW = re.compile(
    r'(?i)([^\t,;]+[\t,;]){1,2}"?\(*(s|np?|pp)([/\\][\w()/\\]+)?"?([\t,;]|$)'
)


def facts_text(session: Session, grammar: Stored, options: NotationOptions) -> Iterable[str]:
    """The lexicon as the paper's lex(...) facts."""
    return cll_lexicon.lexicon_facts(written_entries(session, grammar.id), options.notation)


def table_text(session: Session, grammar: Stored, options: NotationOptions) -> Iterable[str]:
    """The same entries as a tab-separated table."""
    return cll_lexicon.lexicon_table(written_entries(session, grammar.id), options.notation)


def in_notation(lexicon: pa.Table, options: NotationOptions) -> pa.Table:
    """Rows of the view `lexicon`, with their categories rewritten."""
    for name in ("category", "result", "argument"):
        texts = [
            text and show_category(parse_category(text), options.notation)
            for text in lexicon[name].to_pylist()
        ]
        place = lexicon.column_names.index(name)
        lexicon = lexicon.set_column(place, name, pa.array(texts, pa.string()))
    return lexicon


def is_lexicon(sources: Sequence[Source], sample: Sequence[str]) -> bool:
    """Whether it has lex(...) facts, or is a table of words and categories."""
    if any(map(cll_lexicon.FACT_START.match, sample)):
        return True
    if not sample or sources[0].suffix not in (".csv", ".tsv"):
        return False
    # A corpus may mention a category, or have a column of them, but seldom in so few words.
    categorised = sum(bool(_CATEGORY_ROW.match(line)) for line in sample)
    has_header = bool(_HEADER.match(sample[0])) or shows_header(sample, [["word"], ["category"]])
    return (has_header and categorised > 0) or categorised > len(sample) / 2
