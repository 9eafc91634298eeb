"""How much of a corpus a construction grammar describes (Dunn 2017, Table 2)."""

from ..catalog import Stored, options_of
from ..corpus.stored import Corpus
from ..errors import Error
from ..formalism import Metrics
from ..session import Session
from .matching import covered_words, match_corpus, stored_patterns
from .selection import score
from .units import UnitScheme


def evaluate_cxg(session: Session, grammar: Stored, corpus: Corpus, penalty: int | None) -> Metrics:
    """Match the grammar against the corpus and measure it."""
    scheme = UnitScheme.of_grammar(session, grammar)
    tokens = match_corpus(session, corpus, scheme, stored_patterns(session, grammar.id))
    if not tokens:
        raise Error(f"{corpus.name} has no words, only punctuation. Evaluate on another corpus.")
    penalty = penalty or int(options_of(session, grammar.id).get("penalty", 1))
    return coverage_metrics(session, grammar.size, tokens, penalty)


def coverage_metrics(session: Session, size: int, tokens: int, penalty: int) -> Metrics:
    """The paper's figures for the matches in `found`, and the share of words inside any match."""
    summed, once = covered_words(session)
    return {
        "size": size,
        "coverage": summed / tokens,
        "true_coverage": once / tokens,
        "score": score(summed / tokens, size, penalty),
        "tokens": tokens,
    }
