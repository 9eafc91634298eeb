"""The formalisms by name. Adding one means a folder, a migration and an entry here."""

from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module

from .errors import QueryError, did_you_mean
from .formalism import Formalism
from .store.catalog import Stored

# The folder that holds each one's formalism.py, and the class there.
_CLASSES = {
    "cxg": ("cxg", "ConstructionGrammar"),
    "constituents": ("cxg.constituents", "Constituents"),
    "cdg": ("cdg", "ConstraintDependencyGrammar"),
    "ccg": ("categorial.ccg", "CombinatoryCategorialGrammar"),
    "cll": ("categorial.cll", "CategorialLexicon"),
    "ecg": ("ecg", "EmbodiedConstructionGrammar"),
    "domains": ("domains", "Domains"),
    "tagger": ("corpus.tagger", "Tagger"),
}


@cache
def _imported(name: str) -> Formalism:
    folder, class_name = _CLASSES[name]
    formalism: Formalism = getattr(import_module(f".{folder}.formalism", __package__), class_name)()
    return formalism


class _Registry(Mapping[str, Formalism]):
    """Imports a formalism when it is first asked for, so that no command waits for them all."""

    def __getitem__(self, name: str) -> Formalism:
        return _imported(name)

    def __iter__(self) -> Iterator[str]:
        return iter(_CLASSES)

    def __len__(self) -> int:
        return len(_CLASSES)


FORMALISMS = _Registry()


def formalism_named(name: str) -> Formalism:
    """The formalism that `INDUCE name` means."""
    if name.lower() not in FORMALISMS:
        raise QueryError(
            f"There is no kind {name}.{did_you_mean(name, FORMALISMS)}"
            f" The kinds are: {', '.join(FORMALISMS)}."
        )
    return FORMALISMS[name.lower()]


def formalism_of(stored: Stored) -> Formalism:
    """The formalism of a stored grammar, dictionary or tagger."""
    return formalism_named(stored.formalism or stored.kind)
