"""The files that options name. Formalisms read no files, so they are handed the content."""

from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from typing import Any, TypeVar

from ..kb.corpus.sentence import InputFile
from ..kb.options import Options
from ..kb.reporting import Reporter

Own = TypeVar("Own", bound=Options)
Reader = Callable[[str, str | None, Reporter], tuple[Any, list[InputFile]]]


def with_files(options: Own, reporter: Reporter, inputs: list[InputFile] | None = None) -> Own:
    """The options with their `files` read. What was read is added to `inputs`, for provenance."""
    encoding = getattr(options, "encoding", None)
    recorded = [] if inputs is None else inputs
    files: dict[str, Any] = {}
    for name, spec in options.specs().items():
        if spec.reader and (path := getattr(options, name)):
            module, function = spec.reader.split(":")
            reader: Reader = getattr(import_module(f".{module}", __package__), function)
            files[name], read = reader(path, encoding, reporter)
            recorded += read
    return replace(options, files=files)
