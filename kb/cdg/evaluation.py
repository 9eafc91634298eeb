"""EVALUATE for a constraint dependency grammar."""

from collections import defaultdict
from dataclasses import replace

from ..corpus.arcs.model import GOVERNOR, Totals
from ..corpus.stored import Corpus
from ..formalism import Metrics
from ..store.catalog import Stored
from ..store.session import Session
from .annotations import annotation_counts
from .licensing import gold_licensed
from .options import EvaluateOptions


def evaluate_cdg(
    session: Session, grammar: Stored, corpus: Corpus, options: EvaluateOptions
) -> Metrics:
    """Coverage, ambiguity, and the accuracy of the best parse. A word with no parse is wrong."""
    with session.reporter.task("Checking the annotations"):
        licensed = gold_licensed(session, grammar, corpus)
    metrics = annotation_counts(session) | {"gold_licensed": licensed}
    if not options.run_parser:
        return metrics
    from .applying import Reader

    gold: dict[int, dict[int, tuple[int, str]]] = defaultdict(dict)
    for number, position, modifiee, label in session.rows(
        "SELECT sentence_id, position, modifiee, label FROM role_values WHERE role = ?", GOVERNOR
    ):
        gold[number][position] = 0 if modifiee == position else modifiee, label
    annotated = replace(corpus, condition="sentence_id IN (SELECT sentence_id FROM role_values)")
    reader = Reader(session, grammar, options)
    totals = Totals()
    directed = labelled = 0
    for number, analysis in reader.parse_corpus(annotated, options.entries):
        totals.add(analysis)
        for arc in analysis.parses[0].arcs if analysis.parses else ():
            if arc.role == GOVERNOR:
                head, label = gold[number][arc.position]
                directed += arc.head == head
                labelled += (arc.head, arc.label) == (head, label)
    words = totals.counts["tokens"]
    accuracies = {"directed": directed / words, "labelled": labelled / words}
    return metrics | reader.report(totals) | accuracies
