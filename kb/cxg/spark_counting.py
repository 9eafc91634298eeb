"""Counting and association on Spark: the tables that go there, and the one that comes back."""

from ..corpus.stored import Corpus, ExternalCorpus
from ..corpus.tags import is_punctuation
from ..corpus.words import fold_word
from ..errors import InputError, QueryError
from ..formalism import Induction
from ..patterns.units import UnitScheme, prepare_offers
from ..store.session import Session
from ..store.spark import SparkWorker, check_spark, spark_worker
from ..store.sql import SqlFile
from .counting import count_sequences, measure_sequences
from .options import CxgOptions

SQL = SqlFile(__file__)


def check_engine(options: CxgOptions, external: bool) -> None:
    """Refuse options that the engine cannot honour."""
    if options.engine == "spark":
        check_spark(options.master, options.staging)
    elif external:
        raise QueryError("Only engine = spark reads a file where it lies. Add that, or LOAD it.")
    elif options.master or options.staging:
        raise QueryError("Options master and staging need engine = spark.")
    if options.sample and not external:
        raise QueryError("Option sample is for INDUCE cxg FROM 'a Parquet file'.")
    if external and (options.uses_constituents or options.objective == "mdl"):
        raise QueryError(
            "Constituents and objective = mdl read every sentence in the knowledge base, so LOAD"
            " the file first."
        )


def measure_on_spark(
    job: Induction, options: CxgOptions, scheme: UnitScheme, min_freq: int
) -> tuple[int, int]:
    """Make the session's table `measured`. Returns the longest frequent length, and N."""
    session = job.session
    with spark_worker(options.master, options.staging, session.reporter) as worker:
        with session.reporter.task("Staging for Spark"):
            worker.send(session, "phrases")
            if job.external:
                _read_in_place(session, worker, job.external, scheme, options.kinds)
            else:
                worker.send(session, "stream")
                worker.send(session, "offers")
        tokens = int(worker.value("SELECT count(*) FROM stream"))
        longest = count_sequences(worker, min_freq, options.max_slots)
        if longest >= 2:
            with session.reporter.task("Measuring candidates"):
                measure_sequences(worker, longest, tokens)
            session.keep("measured", worker.fetch("measured").sort_by("candidate_id"))
    if job.external:
        # The sample numbers its token types in its own way.
        prepare_offers(session, job.corpus, scheme, options.kinds)
    return longest, tokens


def _read_in_place(
    session: Session,
    worker: SparkWorker,
    corpus: ExternalCorpus,
    scheme: UnitScheme,
    kinds: tuple[str, ...],
) -> None:
    """Make `stream` and `offers` from the files. Only their vocabulary leaves Spark."""
    worker.attach("external", corpus.files)
    tags = {c: c if c in corpus.columns else "NULL" for c in ("upos", "xpos")}
    tokens = SQL("tokens", **tags)
    if bad := worker.rows(SQL("malformed")):
        raise InputError(
            corpus.name,
            None,
            f"sentence {bad[0][0]} is malformed: it needs a sentence_id of its own across the"
            " files, a form in each row, and positions 1, 2, 3, ...",
        )
    worker.step("spellings", SQL("spellings", tokens=tokens))
    types = worker.fetch("spellings")
    words, punctuation = [], []
    for page in types.to_batches(100_000):
        for form, upos, xpos in zip(*page.to_pydict().values(), strict=True):
            words.append(fold_word(form))
            punctuation.append(is_punctuation(form, upos or None, xpos or None))
    types = types.append_column("type_id", [list(range(len(words)))])
    types = types.append_column("is_punctuation", [punctuation])
    worker.keep("spellings", types)
    counted = "TRUE" if scheme.keep_punctuation else "NOT is_punctuation"
    worker.step("stream", SQL("stream", tokens=tokens, counted=counted))

    vocabulary = Corpus(0, corpus.name, prefix="external_")
    session.keep("spellings", types.append_column("word", [words]))
    session.step(f"{vocabulary.prefix}word_types", SQL("word_types"))
    prepare_offers(session, vocabulary, scheme, kinds)
    worker.send(session, "offers")
    session.discard("spellings", f"{vocabulary.prefix}word_types")
