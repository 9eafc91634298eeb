"""INDUCE, which hands over to a formalism."""

from ...kb.corpus.stored import Corpus
from ...kb.errors import InputError
from ...kb.formalism import Induction
from ...kb.registry import formalism_named
from ...kb.result import Result, metric_result
from ...kb.store.catalog import require
from ...kb.store.lifecycle import Draft, creating, creating_helper, split_options
from ...kb.store.session import Session
from ...loaders.option_files import with_files
from ..language.statements import Induce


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
            job = _sampled(session, statement.corpus, draft, formalism.sample_size(options))
        else:
            draft.uses["corpus"] = corpus.id
            job = Induction(session, Corpus.of(corpus), draft)
        formalism.induce(job, with_files(options, session.reporter, draft.inputs))
        draft.metrics = {"size": draft.size, **draft.metrics}
    return metric_result(draft.metrics)


def _sampled(session: Session, path: str, draft: Draft, tokens: int) -> Induction:
    """The job for Parquet files where they lie. Its stored corpus is a sample, NAME_sample."""
    from ...kb.corpus.writing import CorpusWriter
    from ...loaders.corpora import parquet
    from ...loaders.files.paths import find_sources
    from ...loaders.files.source import input_files
    from ...loaders.formats import Sample
    from .load import corpus_summary

    found = find_sources(path, session.reporter, keep_binary=True)
    sources = [source for source in found if parquet.FORMAT.sureness(Sample([source], None))]
    if not sources or any(source.path.suffix.lower() in (".zip", ".gz") for source in sources):
        raise InputError(path, None, "only plain Parquet files are read where they lie; LOAD it")
    with session.reporter.task("Sampling", sum(source.size for source in sources)) as advance:
        external, sentences = parquet.sample(path, sources, tokens, advance)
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
