"""INDUCE from Parquet files where they lie: only a sample is stored."""

from ...kb.corpus.stored import Corpus
from ...kb.corpus.writing import CorpusWriter
from ...kb.cxg.options import CxgOptions
from ...kb.cxg.spark_counting import check_engine
from ...kb.errors import InputError, QueryError
from ...kb.formalism import Induction
from ...kb.options import Options
from ...kb.store.lifecycle import Draft, creating_helper
from ...kb.store.session import Session
from ...loaders.corpora import parquet
from ...loaders.files.paths import find_sources
from ...loaders.files.source import input_files
from .load import corpus_summary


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
