"""INDUCE and EVALUATE, which hand over to a formalism."""

from collections.abc import Callable, Container, Mapping
from typing import Any

from ..kb.catalog import require
from ..kb.corpus.stored import Corpus
from ..kb.formalism import Formalism, Induction
from ..kb.lifecycle import Draft, creating
from ..kb.options import Options
from ..kb.registry import formalism_named, formalism_of
from ..kb.reporting import Reporter
from ..kb.result import Result, metric_result
from ..kb.session import Session
from ..loaders.catena_pairs import read_catena_pairs
from ..loaders.cll_lexicon import read_inventory, read_lexicon
from ..loaders.frame_annotations import read_frame_annotations
from ..loaders.tag_classes import read_tag_classes
from ..loaders.vectors import read_vectors
from ..loaders.word_classes import read_word_classes
from .external import sampled_induction
from .settings import split_options
from .statements import Evaluate, Induce
from .subgrammars import read_conditions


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
            files = read_option_files(formalism, options, session.reporter, draft)
            job = Induction(session, Corpus.of(corpus), draft, files)
        formalism.induce(job, options)
    return metric_result(draft.metrics)


def read_option_files(
    formalism: Formalism, options: Options, reporter: Reporter, draft: Draft
) -> dict[str, Any]:
    """The content of the files that the options name, which become the draft's inputs."""
    return _read_files(formalism.file_options, options, reporter, draft)


def _read_files(
    readers: Mapping[str, str], options: Options, reporter: Reporter, draft: Draft
) -> dict[str, Any]:
    encoding = getattr(options, "encoding", None)
    return {
        name: _FILE_READERS[reader](path, encoding, reporter, draft)
        for name, reader in readers.items()
        if (path := getattr(options, name))
    }


def run_evaluate(session: Session, statement: Evaluate) -> Result:
    """Measure an object on a corpus."""
    stored = require(session, statement.grammar, "grammar", "dictionary", "tagger")
    formalism = formalism_of(stored)
    options = formalism.evaluate_options.parse(statement.options, f"EVALUATE of {formalism.name}")
    corpus = Corpus.of(require(session, statement.corpus, "corpus"))
    # EVALUATE stores nothing, so the draft that collects the inputs is thrown away.
    unstored = Draft(stored.id, stored.name, str(statement))
    if files := _read_files(formalism.evaluate_file_options, options, session.reporter, unstored):
        return metric_result(formalism.evaluate_against(session, stored, corpus, options, files))
    return metric_result(formalism.evaluate(session, stored, corpus, options))


def _whole_file(
    read: Callable[[str, str | None, Reporter], tuple[Any, list[Any]]],
) -> Callable[[str, str | None, Reporter, Draft], Any]:
    def content(path: str, encoding: str | None, reporter: Reporter, draft: Draft) -> Any:
        value, inputs = read(path, encoding, reporter)
        draft.inputs += inputs
        return value

    return content


def _vectors(path: str, encoding: str | None, reporter: Reporter, draft: Draft) -> Any:
    """Published vector files are huge, so this one is read once the wanted words are known."""

    def vectors_of(wanted: Container[str]) -> Any:
        words, vectors, inputs = read_vectors(path, encoding, reporter, wanted)
        draft.inputs += inputs
        return words, vectors

    return vectors_of


_FILE_READERS = {
    "vectors": _vectors,
    "subgrammars": read_conditions,
    "word_classes": _whole_file(read_word_classes),
    "catena_pairs": _whole_file(read_catena_pairs),
    "cll_inventory": _whole_file(read_inventory),
    "cll_lexicon": _whole_file(read_lexicon),
    "frame_annotations": _whole_file(read_frame_annotations),
    "tag_classes": _whole_file(read_tag_classes),
}
