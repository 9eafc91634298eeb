"""INDUCE and EVALUATE, which hand over to a formalism."""

from ...kb.corpus.stored import Corpus
from ...kb.corpus.writing import CorpusWriter
from ...kb.cxg.options import CxgOptions
from ...kb.cxg.spark_counting import check_engine
from ...kb.errors import InputError, QueryError
from ...kb.formalism import Induction
from ...kb.options import Options
from ...kb.registry import formalism_named, formalism_of
from ...kb.result import Result, metric_result
from ...kb.store.catalog import require
from ...kb.store.lifecycle import Draft, creating, creating_helper, split_options
from ...kb.store.session import Session
from ...loaders.corpora import parquet
from ...loaders.files.paths import find_sources
from ...loaders.files.source import input_files
from ...loaders.option_files import with_files
from ..language.statements import Evaluate, Induce
from .load import corpus_summary


def run_induce(session: Session, statement: Induce) -> Result:
    """Learn an object from a corpus, and report its metrics."""
    formalism = formalism_named(statement.kind)
    naming, options = split_options(
        statement.options, formalism.induce_options, f"INDUCE {formalism.name}"
    )
    corpus = None if statement.from_file else require(session, statement.corpus, "corpus")
    with creating(
        session, statement.name, formalism.kind, formalism.name, str(statement), naming
    ) as draft:
        if corpus is None:
            job = sampled_induction(session, statement.corpus, draft, options)
        else:
            draft.uses["corpus"] = corpus.id
            job = Induction(session, Corpus.of(corpus), draft)
        formalism.induce(job, with_files(options, session.reporter, draft.inputs))
        draft.metrics = {"size": draft.size, **draft.metrics}
    return metric_result(draft.metrics)


def run_evaluate(session: Session, statement: Evaluate) -> Result:
    """Measure an object on a corpus."""
    stored = require(session, statement.grammar, "grammar", "dictionary", "tagger")
    formalism = formalism_of(stored)
    options = formalism.evaluate_options.parse(statement.options, f"EVALUATE of {formalism.name}")
    corpus = Corpus.of(require(session, statement.corpus, "corpus"))
    metrics = formalism.evaluate(session, stored, corpus, with_files(options, session.reporter))
    return metric_result({"size": stored.size, **metrics})


def sampled_induction(session: Session, path: str, draft: Draft, options: Options) -> Induction:
    """The job for the files at `path`. Its stored corpus is the sample, NAME_sample."""
    if not isinstance(options, CxgOptions):
        raise QueryError("Only INDUCE cxg reads a file where it lies. LOAD it, and give its name.")
    check_engine(options, external=True)
    found = find_sources(path, session.reporter, keep_binary=True)
    sources = [source for source in found if parquet.is_parquet(source)]
    if not sources or any(source.path.suffix.lower() in (".zip", ".gz") for source in sources):
        raise InputError(path, None, "only plain Parquet files are read where they lie; LOAD it")
    with session.reporter.task("Sampling", sum(source.size for source in sources)) as advance:
        external, sentences = parquet.sample(path, sources, options.sample or 1_000_000, advance)
    with creating_helper(session, draft, "sample", "corpus", None) as sample:
        writer = CorpusWriter(session, sample.id)
        writer.write(sentences)
        corpus_summary(sample, writer)
        sample.inputs = input_files(sources)
    draft.uses["corpus"] = draft.uses.pop("sample")
    session.reporter.note(
        f"Candidates, frequencies, association and selection come from all {external.sentences:,}"
        f" sentences of {path}. Induced dictionaries, examples, coverage, score, compression,"
        f" saving and uses come from a stored sample of {writer.sentences:,}."
    )
    return Induction(session, Corpus(sample.id, path), draft, external=external)
