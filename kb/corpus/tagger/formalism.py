"""INDUCE tagger."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...errors import Error
from ...formalism import Formalism, Induction, Metrics
from ...options import Options, option
from ...patterns.statistics import share
from ...store.catalog import Stored, options_of
from ...store.session import Session
from ..stored import Corpus, choose_tags, read_sentences, sentence_count
from . import crf
from .applying import load_tagger


@dataclass(frozen=True)
class TaggerOptions(Options):
    """The options of INDUCE tagger."""

    tags: str | None = option(
        None, "the tags to learn (upos where the corpus has it)", choices=("upos", "xpos")
    )
    iterations: int = option(crf.DEFAULT_ITERATIONS, "passes of training", minimum=1)


class Tagger(Formalism):
    """A part-of-speech tagger learned from any tagged corpus."""

    name = "tagger"
    summary = "a part-of-speech tagger, to apply with LOAD ... WITH tagger = NAME"
    kind = "tagger"
    induce_options = TaggerOptions

    def induce(self, job: Induction, options: TaggerOptions) -> None:
        session = job.session
        column = choose_tags(session, job.corpus, options.tags)
        if next(_tagged(session, job.corpus, column), None) is None:
            raise Error(f"No sentence of {job.corpus.name} has {column} tags on all its words.")
        with session.reporter.task("Training the tagger", options.iterations) as advance:
            model = crf.train(_tagged(session, job.corpus, column), options.iterations, advance)
        session.insert_rows("_store.tagger_models", job.draft.id, "model", [(model,)])
        job.draft.size = session.value(f"SELECT count(DISTINCT {column}) FROM {job.corpus.types}")
        job.draft.options = replace(options, tags=column).values()
        job.draft.metrics = {"size": job.draft.size}

    def evaluate(
        self, session: Session, stored: Stored, corpus: Corpus, options: object
    ) -> Metrics:
        column = choose_tags(session, corpus, options_of(session, stored.id)["tags"])
        tagger = load_tagger(session, stored)
        sentences = tokens = correct = 0
        with session.reporter.task("Tagging", sentence_count(session, corpus)) as advance:
            for forms, gold in _tagged(session, corpus, column):
                sentences += 1
                tokens += len(forms)
                correct += sum(map(str.__eq__, tagger.tag(forms), gold))
                advance(1)
        accuracy = share(correct, tokens)
        return {"accuracy": accuracy, "sentences": sentences, "tokens": tokens}


def _tagged(session: Session, corpus: Corpus, column: str) -> Iterator[tuple[list[str], list[str]]]:
    for sentence in read_sentences(session, corpus):
        tags = getattr(sentence, column)
        if tags is not None and None not in tags:
            yield sentence.forms, tags
