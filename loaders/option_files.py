"""The files that options name. Formalisms read no files, so they are handed the content."""

from collections.abc import Callable, Container
from dataclasses import replace
from importlib import import_module
from typing import Any, TypeVar

from ..kb.corpus.sentence import InputFile
from ..kb.options import Options
from ..kb.reporting import Reporter

Own = TypeVar("Own", bound=Options)
Reader = Callable[[str, str | None, Reporter], tuple[Any, list[InputFile]]]

# Imported on use, since together they would bring in sqlglot and every formalism.
_READERS = {
    "catena_pairs": ("...loaders.cxg.catena_pairs", "read_catena_pairs"),
    "cll_inventory": ("...loaders.categorial.cll_lexicon", "read_inventory"),
    "cll_lexicon": ("...loaders.categorial.cll_lexicon", "read_lexicon"),
    "ecg_context": ("...loaders.ecg.context", "read_context"),
    "frame_annotations": ("...loaders.ecg.frame_annotations", "read_frame_annotations"),
    "subgrammars": (".subgrammars", "read_conditions"),
    "tag_classes": ("...loaders.categorial.tag_classes", "read_tag_classes"),
    "word_classes": ("...loaders.domains.word_classes", "read_word_classes"),
}


def with_files(options: Own, reporter: Reporter, inputs: list[InputFile] | None = None) -> Own:
    """The options with their `files` read. What was read is added to `inputs`, for provenance."""
    encoding = getattr(options, "encoding", None)
    recorded = [] if inputs is None else inputs
    files: dict[str, Any] = {}
    for name, spec in options.specs().items():
        if spec.reader and (path := getattr(options, name)):
            if spec.reader == "vectors":
                files[name] = _vectors(path, encoding, reporter, recorded)
            else:
                module, function = _READERS[spec.reader]
                reader: Reader = getattr(import_module(module, __package__), function)
                files[name], read = reader(path, encoding, reporter)
                recorded += read
    return replace(options, files=files)


def _vectors(path: str, encoding: str | None, reporter: Reporter, inputs: list[InputFile]) -> Any:
    """Published vector files are huge, so this one is read once the wanted words are known."""
    from .domains.vectors import read_vectors

    def vectors_of(wanted: Container[str]) -> Any:
        words, vectors, read = read_vectors(path, encoding, reporter, wanted)
        inputs.extend(read)
        return words, vectors

    return vectors_of
