"""A code's counts in the database."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np
import pyarrow as pa

from ...errors import Error
from ...patterns.model import Slot, SlotRow
from ...store.session import Session
from .code import Code
from .lexicon import SIDES, Lexicon, Tally
from .preferences import Preferences

TABLES = ("code_words", "code_symbols", "code_preferences")


def store_code(session: Session, grammar_id: int, code: Code) -> None:
    """Keep the code of a grammar whose constructions are numbered from 1 in the code's order."""
    lexicon, size = code.lexicon, len(code.patterns)
    used = {slot for pattern in code.patterns for slot in pattern}
    groups: dict[tuple[str, str | None, str | None], Tally] = {
        ("corpus", None, None): Tally(np.arange(len(lexicon.counts)), lexicon.counts),
        ("lone", None, None): Tally(lexicon.symbol_words, code.counts[size:-1]),
    }
    for (role, slot), tally in lexicon.tallies.items():
        if slot in used:
            groups[role, slot.kind, slot.value] = tally
    group = np.repeat(np.arange(len(groups)), [len(tally.words) for tally in groups.values()])
    columns = {
        name: pa.array(values, pa.string()).take(group)
        for name, values in zip(("role", "kind", "value"), zip(*groups, strict=True), strict=True)
    }
    words, counts = map(np.concatenate, zip(*groups.values(), strict=True))
    columns |= {"word": pa.array([*lexicon.vocabulary, None]).take(words), "count": counts}
    session.insert("_store.code_words", grammar_id, columns)
    symbols = [*enumerate(code.counts[:size].tolist(), 1), (None, int(code.counts[-1]))]
    session.insert_rows("_store.code_symbols", grammar_id, "construction_id count", symbols)
    lone_words = _lone_words(lexicon)
    preferred = [
        (number, index + 1, lone_words[symbol], int(count))
        for number, pattern in enumerate(code.patterns, 1)
        for index in range(len(pattern))
        for symbol, count in zip(*code.preferences.get((pattern, index), ()), strict=True)
    ]
    columns_of_rows = "construction_id position word count"
    session.insert_rows("_store.code_preferences", grammar_id, columns_of_rows, preferred)


def read_code(session: Session, grammar_id: int, patterns: Mapping[int, SlotRow]) -> Code | None:
    """A grammar's code, or None if it was not induced. Counts that disagree are an error."""
    symbols = session.rows(
        "SELECT construction_id, count FROM _store.code_symbols WHERE object_id = ?", grammar_id
    )
    rows = session.rows(
        "SELECT role, kind, value, word, count FROM _store.code_words WHERE object_id = ?"
        " ORDER BY ALL",
        grammar_id,
    )
    if not symbols and not rows:
        return None
    groups: dict[tuple[str, Slot], dict[str | None, int]] = defaultdict(dict)
    for role, kind, value, word, count in rows:
        groups[role, Slot(kind or "", value)][word] = count
    _expect(len(rows) == sum(map(len, groups.values())), "repeat a word")
    _expect(all(row[-1] >= 0 for row in rows + symbols), "are negative")
    corpus, lone = (groups.pop((role, Slot("", None)), {}) for role in ("corpus", "lone"))
    vocabulary = [word for word, count in corpus.items() if word is not None and count]
    _expect(0 < len(vocabulary) == len(corpus), "lack the words of the corpus")
    numbers: dict[str | None, int] = {word: n for n, word in enumerate(vocabulary)}
    tallies = {}
    for (role, slot), seen in groups.items():
        _expect(role in ("head", *SIDES), f"have the unknown role {role!r}")
        _expect(seen.keys() <= numbers.keys(), "fill a slot with a word that the corpus lacks")
        tallies[role, slot] = Tally(
            np.array([numbers[w] for w in seen]), np.array([*seen.values()])
        )
    lexicon = Lexicon(vocabulary, np.array([*corpus.values()]), tallies)
    lone_words = _lone_words(lexicon)
    _expect(lone.keys() == set(lone_words), "do not list the common words")
    sent: dict[int | None, int] = dict(symbols)
    _expect(
        len(sent) == len(symbols) and sent.keys() == {*patterns, None},
        "do not list the constructions",
    )
    counts = [*(sent[n] for n in patterns), *(lone[word] for word in lone_words), sent[None]]
    preferences = _read_preferences(session, grammar_id, patterns, lone_words)
    return Code(lexicon, list(patterns.values()), np.array(counts), preferences)


def _lone_words(lexicon: Lexicon) -> list[str | None]:
    return [*(lexicon.vocabulary[word] for word in lexicon.symbol_words[:-1]), None]


def _read_preferences(
    session: Session, grammar_id: int, patterns: Mapping[int, SlotRow], words: list[str | None]
) -> Preferences:
    symbols = {word: symbol for symbol, word in enumerate(words)}
    preferences = {}
    for number, position, seen, counts in session.rows(
        "SELECT construction_id, position, list(word ORDER BY word), list(count ORDER BY word)"
        " FROM _store.code_preferences WHERE object_id = ? GROUP BY ALL",
        grammar_id,
    ):
        pattern = patterns.get(number, ())
        is_open = 1 <= position <= len(pattern) and pattern[position - 1].kind != "lex"
        _expect(is_open, "give preferences to something that is not an open slot")
        _expect(symbols.keys() >= set(seen), "prefer a word that is not a common one")
        _expect(min(counts) >= 0, "are negative")
        tally = Tally(np.array([symbols[word] for word in seen]), np.array(counts))
        preferences[pattern, position - 1] = tally
    return preferences


def _expect(holds: bool, fault: str) -> None:
    if not holds:
        raise Error(f"the counts in the code_ tables {fault}")
