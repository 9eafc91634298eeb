"""EVALUATE: the share of words in a phrase, and agreement with a corpus's trees or heads."""

import random
from collections import Counter
from collections.abc import Iterable
from itertools import accumulate

from ...corpus.stored import Corpus, choose_tags, sentence_count, sentence_pages
from ...formalism import Metrics
from ...patterns.phrases import ruled_phrases_sql, tag_column
from ...patterns.statistics import share
from ...store.session import Session
from ...store.sql import SqlFile
from .gold import Bracket, dependency_brackets, tree_brackets

SQL = SqlFile(__file__)


def find_phrases(session: Session, grammar_id: int, corpus: Corpus) -> None:
    """Make the temporary table `found_phrases`."""
    tags = choose_tags(session, corpus, tag_column(session, grammar_id))
    with session.reporter.task("Bracketing"):
        session.step("found_phrases", ruled_phrases_sql(grammar_id, corpus, tags))


def coverage_metrics(session: Session, corpus: Corpus) -> Metrics:
    """The size of the text, the phrases in `found_phrases`, and the share of words inside one."""
    words, phrases, inside = session.rows(SQL("coverage", tokens=corpus.tokens))[0]
    return {
        "sentences": sentence_count(session, corpus),
        "tokens": words,
        "phrases": phrases,
        "true_coverage": share(inside, words),
    }


def evaluate_constituents(session: Session, grammar_id: int, corpus: Corpus, seed: int) -> Metrics:
    """Coverage, and the scores of the phrases and of random spans where there is gold."""
    find_phrases(session, grammar_id, corpus)
    tally: Counter[str] = Counter()
    generator = random.Random(seed)
    pages = list(sentence_pages(session, corpus))
    with session.reporter.task("Scoring phrases", len(pages)) as advance:
        for page in pages:
            for tree, heads, is_word, phrases in session.rows(
                SQL("sentences", sentences=corpus.sentences, tokens=corpus.tokens, page=page)
            ):
                gold = tree_brackets(tree) if tree else dependency_brackets([h or 0 for h in heads])
                _score_sentence(tally, phrases, gold, is_word, generator)
                tally["sentences"] += 1
            advance(1)
    metrics = coverage_metrics(session, corpus)
    if not tally:
        return metrics
    found = tally["phrases"]
    return metrics | {
        "gold_sentences": tally["sentences"],
        "non_crossing": share(tally["non_crossing"], found),
        "precision": share(tally["exact"], found),
        "recall": share(tally["exact"], tally["gold"]),
        "head_accuracy": share(tally["head"], tally["exact"]),
        "random_non_crossing": share(tally["random_non_crossing"], found),
        "random_precision": share(tally["random_exact"], found),
    }


def _score_sentence(
    tally: Counter[str],
    phrases: Iterable[Bracket],
    gold: list[Bracket],
    is_word: list[bool],
    generator: random.Random,
) -> None:
    """Spans are compared as slices of the words, so it does not matter where punctuation hangs."""
    words_to = [0, *accumulate(map(int, is_word))]
    heads: dict[tuple[int, int], int] = {}
    for first, last, head in gold:
        start, stop = words_to[first - 1], words_to[last]
        if stop - start >= 2:
            heads.setdefault((start, stop), head)
    tally["gold"] += len(heads)
    # At each boundary between words: how far the brackets that open or close there reach.
    last_stop, first_start = list(range(len(words_to))), list(range(len(words_to)))
    for start, stop in heads:
        last_stop[start] = max(last_stop[start], stop)
        first_start[stop] = min(first_start[stop], start)
    for first, last, head in phrases:
        span = (words_to[first - 1], words_to[last])
        length = span[1] - span[0]
        anywhere = generator.randrange(words_to[-1] - length + 1)
        for prefix, (start, stop) in (("", span), ("random_", (anywhere, anywhere + length))):
            inside = range(start + 1, stop)
            crosses = any(first_start[at] < start or last_stop[at] > stop for at in inside)
            tally[prefix + "non_crossing"] += not crosses
            tally[prefix + "exact"] += (start, stop) in heads
        tally["phrases"] += 1
        tally["head"] += heads.get(span) == head
