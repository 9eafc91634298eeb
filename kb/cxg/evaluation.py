"""How much of a corpus a construction grammar describes (Dunn 2017, Table 2) and compresses."""

import numpy as np

from ..corpus.stored import Corpus, sentence_count
from ..errors import Error
from ..formalism import Metrics
from ..patterns.matching import Matcher
from ..patterns.stored import stored_patterns, stored_rows
from ..patterns.units import UnitScheme, prepare_units, sampled_stream
from ..store.catalog import Stored, options_of
from ..store.session import Session
from .compression.stored import read_code
from .compression.text import SAMPLE_WORDS, read_text
from .connectedness import Connectedness
from .parsing import note_misspellings
from .selection import score


def evaluate_cxg(session: Session, grammar: Stored, corpus: Corpus, penalty: int | None) -> Metrics:
    """Match the grammar against the corpus and measure it."""
    scheme = UnitScheme.of_grammar(session, grammar)
    patterns = stored_patterns(session, grammar.id)
    matcher = Matcher(session, corpus, scheme, patterns)
    note_misspellings(session, grammar, corpus, scheme)
    tokens = summed = once = 0
    connectedness = Connectedness()
    for page, matches in matcher:
        connectedness.add(page, matches)
        counted = matcher.counted(page)
        cover = np.bincount(matches.token, minlength=page.size)[counted]
        tokens, summed = tokens + len(cover), summed + int(cover.sum())
        once += int(np.count_nonzero(cover))
    if not tokens:
        raise Error(f"{corpus.name} has no words, only punctuation. Evaluate on another corpus.")
    penalty = penalty or int(options_of(session, grammar.id).get("penalty", 1))
    metrics = coverage_metrics(grammar.size, summed, once, tokens, penalty)
    metrics |= {"sentences": sentence_count(session, corpus), "tokens": tokens}
    code = read_code(session, grammar.id, stored_rows(session, grammar.id))
    if code is None and grammar.formalism != "cxg":
        return metrics | connectedness.metrics()
    if code is None:
        session.reporter.note(
            f"{grammar.name} has no counts from a training corpus, so its compression is NULL."
            " Induced grammars have them, and keep them in a JSON export."
        )
        return metrics | {"compression": None} | connectedness.metrics()
    if not patterns:
        prepare_units(session, corpus, scheme, ())
    with session.reporter.task("Measuring compression"), sampled_stream(session, SAMPLE_WORDS):
        bits, baseline = code.lengths(read_text(session, corpus, code.patterns))
    return metrics | {"compression": 1 - bits / baseline} | connectedness.metrics()


def coverage_metrics(size: int, summed: int, once: int, tokens: int, penalty: int) -> Metrics:
    """The paper's figures, from the words in matches: added up over them, and counted once each."""
    return {
        "size": size,
        "coverage": summed / tokens,
        "true_coverage": once / tokens,
        "score": score(summed / tokens, size, penalty),
    }
