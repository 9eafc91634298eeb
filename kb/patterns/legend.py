"""Say what the domains and word classes in a result stand for."""

import re
from collections.abc import Iterable

from ..domains.dictionary import typical_words
from ..store.catalog import Stored, used_by
from ..store.session import Session
from .units import CLASS_PREFIX, UnitScheme

_NUMBERED = re.compile(rf'"(?:[^"\\]|\\.)*"|<(\d+)>|\b{CLASS_PREFIX}(\d+)\b')


def pattern_legend(session: Session, scheme: UnitScheme, patterns: Iterable[str]) -> dict[str, str]:
    """The typical words of each domain and class in the printed patterns."""
    found = _NUMBERED.findall(" ".join(patterns))
    legend: dict[str, str] = {}
    for group, dictionary_id, shape in (
        (1, scheme.classes_id, CLASS_PREFIX + "{}"),
        (0, scheme.domains_id, "<{}>"),
    ):
        numbers = sorted({int(match[group]) for match in found if match[group]})
        words = typical_words(session, dictionary_id) if numbers and dictionary_id else {}
        legend |= {shape.format(number): words[number] for number in numbers if number in words}
    return legend


def grammar_legend(session: Session, grammar: Stored, patterns: Iterable[str]) -> dict[str, str]:
    """The same, by the grammar's own dictionaries."""
    if not {"domains", "classes"} & set(used_by(session, grammar.id)):
        return {}
    return pattern_legend(session, UnitScheme.of_grammar(session, grammar), patterns)
