"""From a .grm file, a folder or a .prefs file to a grammar as written."""

import os
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from ...kb.corpus.sentence import InputFile
from ...kb.ecg.definitions import Grammar, Place, Problem
from ...kb.errors import InputError, did_you_mean
from ...kb.reporting import Reporter, SilentReporter
from ...kb.store.spelling import expand_home, typed_path
from ..files.paths import file_source, find_sources, list_names
from ..files.source import Source, input_files
from ..files.text import read_text
from .grm import Import, Section, parse_grm
from .lexicon import read_table, read_tokens, read_word_forms
from .notation import error, warning
from .ontology import BUILT_IN, read_ontology
from .packages import Declaration, select_definitions
from .parameters import COLUMNS, add_parameters, section_cells
from .prefs import INCLUDE, Entry, Value, parse_prefs, settings_of

MAX_INCLUDE_DEPTH = 16

_SECTION_OF_SUFFIX = {
    ".ont": "ontology",
    ".tokens": "tokens",
    ".ecgmorph": "wordforms",
    ".morph": "inflections",
}
_SECTION_OF_KEY = {
    "ONTOLOGY_PATHS": "ontology",
    "TOKEN_PATH": "tokens",
    "MORPHOLOGY_PATH": "wordforms",
    "TABLE_PATH": "inflections",
}
_SECTIONS = ("settings", *_SECTION_OF_SUFFIX.values(), *COLUMNS)


def read_grammar(
    path: str | os.PathLike[str], encoding: str | None, reporter: Reporter
) -> tuple[Grammar, list[Problem], list[InputFile]]:
    """The grammar, all the faults of its files, and the files that were read.

    Raises `InputError` only if `path` itself leads to nothing that can be read.
    """
    reader = _Reader(encoding, reporter)
    name = os.fspath(path)
    sources = _find(name)
    is_file = len(sources) == 1 and sources[0].path.name == typed_path(name).name
    if len(sources) == 1 and sources[0].suffix == ".prefs":
        reader.read_prefs(sources[0])
    elif is_file and sources[0].suffix not in _SECTION_OF_SUFFIX:
        reader.read_alone(sources[0])
    elif any(source.suffix == ".grm" for source in sources):
        reader.read_folder(sources)
    else:
        cause = "it holds no .grm file; give a .grm file, a folder of them, or a .prefs file"
        raise InputError(name, None, cause)
    grammar = reader.grammar()
    problems = sorted(dict.fromkeys(reader.problems), key=lambda problem: problem.place)
    return grammar, problems, input_files(reader.sources)


def _find(path: str) -> list[Source]:
    """The files under a path. Which of them count is decided by extension, so none is noted."""
    return find_sources(path, SilentReporter(), keep_binary=True)


class _Reader:
    """Collects the texts of a grammar's files, and then builds the grammar from them."""

    def __init__(self, encoding: str | None, reporter: Reporter) -> None:
        self._encoding, self._reporter = encoding, reporter
        self.problems: list[Problem] = []
        self.sources: list[Source] = []
        self._import_paths: list[list[Declaration]] = []
        self._wanted: list[Import] | None = None
        self._sections: defaultdict[str, list[Section]] = defaultdict(list)
        self._entries: list[Entry] = []
        self._folders: dict[str, Path] = {}
        """For each prefs file, the folder that its paths start from."""
        self._base = Path()

    def read_alone(self, source: Source) -> None:
        text = read_text(source, self._encoding, self._reporter)
        self.sources.append(source)
        self._import_paths.append(self._declarations(text, source.name))

    def read_folder(self, sources: list[Source]) -> None:
        if prefs := [source for source in sources if source.suffix == ".prefs"]:
            self._reporter.note(
                "Every package in the folder is loaded. For those that a prefs file selects, "
                f"load that file: {list_names(prefs)}."
            )
        self._add_import_path(source for source in sources if source.suffix == ".grm")
        for source in sources:
            if source.suffix in _SECTION_OF_SUFFIX:
                self._add_section(_SECTION_OF_SUFFIX[source.suffix], source)

    def read_prefs(self, source: Source) -> None:
        self._base = source.path.parent
        self._include(source, [])
        values = {entry.key: entry.values for entry in self._entries}
        extensions = " ".join(value.text for value in values.get("GRAMMAR_EXTENSIONS", ()))
        names = extensions.replace(",", " ").lower().split() or ["grm"]
        suffixes = {f".{name.lstrip('.')}" for name in names}
        # Prefs files from before packages existed have only GRAMMAR_PATHS.
        import_paths = values.get("IMPORT_PATHS") or values.get("GRAMMAR_PATHS", [])
        if not import_paths:
            cause = "it names no grammar files; list their folders under IMPORT_PATHS"
            self.problems.append(error(Place(source.name, 1), cause))
        for value in import_paths:
            self._add_import_path(s for s in self._under(value) if s.suffix in suffixes)
        if "PACKAGE_NAME" in values or values.get("IMPORT_PATHS"):
            self._wanted = [Import(*value) for value in values.get("PACKAGE_NAME", ())]
        for key, kind in _SECTION_OF_KEY.items():
            for value in values.get(key, ()):
                if file := self._file(value):
                    self._add_section(kind, file)

    def grammar(self) -> Grammar:
        grammar, problems = Grammar(ontology=dict(BUILT_IN)), self.problems
        for definition in select_definitions(self._import_paths, self._wanted, problems):
            grammar.definitions(definition.kind)[definition.name] = definition
        for _, text, start in self._sections["ontology"]:
            read_ontology(text, start, grammar.ontology, problems)
        for _, text, start in self._sections["tokens"]:
            grammar.tokens += read_tokens(text, start, problems)
        lemmas = {token.lemma for token in grammar.tokens}
        for _, text, start in self._sections["wordforms"]:
            grammar.word_forms += read_word_forms(text, start, lemmas, problems)
        grammar.word_forms = list(dict.fromkeys(grammar.word_forms))
        for _, text, start in self._sections["inflections"]:
            read_table(text, start, grammar.inflections, problems)
        for _, text, start in self._sections["settings"]:
            grammar.settings |= settings_of(list(parse_prefs(text, start, problems)))
        grammar.settings |= settings_of(self._entries)
        for kind in COLUMNS:
            for _, text, start in self._sections[kind]:
                add_parameters(grammar, kind, section_cells(text, start), problems)
        return grammar

    def _include(self, source: Source, including: list[Path]) -> None:
        self._folders[source.name] = source.path.parent
        including = [*including, source.path.resolve()]
        for entry in parse_prefs(self._text(source), Place(source.name, 1), self.problems):
            if entry.key != INCLUDE or entry.is_list:
                self._entries.append(entry)
            elif file := self._file(entry.values[0]):
                if file.path.resolve() in including:
                    cause = f"{file.name} includes itself"
                elif len(including) > MAX_INCLUDE_DEPTH:
                    cause = f"includes are nested more than {MAX_INCLUDE_DEPTH} deep"
                elif len(self.sources) > MAX_INCLUDE_DEPTH**2:
                    cause = f"there are more than {MAX_INCLUDE_DEPTH**2} includes"
                else:
                    self._include(file, including)
                    continue
                self.problems.append(error(entry.values[0].place, cause))

    def _path(self, value: Value) -> str:
        written = expand_home(value.text.replace("\\", "/"))
        return str(self._folders[value.place.source] / written)

    def _named_from_base(self, source: Source) -> Source:
        name = Path(os.path.relpath(source.path, self._base)).as_posix()
        return replace(source, name=os.fsencode(name).decode("utf-8", "backslashreplace"))

    def _file(self, value: Value) -> Source | None:
        if not value.text:
            return None
        try:
            return self._named_from_base(file_source(self._path(value)))
        except InputError as fault:
            self.problems.append(error(value.place, f"{value.text}: {fault.cause}"))
            return None

    def _under(self, value: Value) -> list[Source]:
        try:
            sources = _find(self._path(value))
        except InputError as fault:
            self.problems.append(error(value.place, f"{value.text}: {fault.cause}"))
            return []
        return [s if s.path.suffix == ".zip" else self._named_from_base(s) for s in sources]

    def _text(self, source: Source) -> str:
        try:
            text = read_text(source, self._encoding, self._reporter)
        except InputError as fault:
            self.problems.append(error(Place(source.name, fault.line or 1), fault.cause))
            return ""
        self.sources.append(source)
        return text

    def _add_section(self, kind: str, source: Source) -> None:
        self._sections[kind].append(Section(kind, self._text(source), Place(source.name, 1)))

    def _add_import_path(self, sources: Iterable[Source]) -> None:
        self._import_paths.append(
            [item for s in sources for item in self._declarations(self._text(s), s.name)]
        )

    def _declarations(self, text: str, source: str) -> list[Declaration]:
        declarations = []
        for item in parse_grm(text, source, self.problems):
            if not isinstance(item, Section):
                declarations.append(item)
            elif item.kind in _SECTIONS:
                self._sections[item.kind].append(item)
            elif hint := did_you_mean(item.kind, _SECTIONS):
                cause = f"there is no section @{item.kind}, so this is only a comment.{hint}"
                self.problems.append(warning(item.place, cause))
        return declarations
