"""The formalisms by name. Each is a folder of that name, below this one, with a `formalism.py`."""

from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module
from pathlib import Path

from .errors import QueryError, did_you_mean
from .formalism import Formalism
from .store.catalog import Stored


@cache
def _folders() -> dict[str, tuple[str, ...]]:
    root = Path(__file__).parent
    files = [*root.glob("*/formalism.py"), *root.glob("*/*/formalism.py")]
    return dict(sorted((file.parent.name, file.parent.relative_to(root).parts) for file in files))


@cache
def _imported(name: str) -> Formalism:
    module = import_module(f".{'.'.join(_folders()[name])}.formalism", __package__)
    classes = (value for value in vars(module).values() if isinstance(value, type))
    [own] = (c for c in classes if issubclass(c, Formalism) and c.__module__ == module.__name__)
    return own()


class _Registry(Mapping[str, Formalism]):
    """Imports a formalism when it is first asked for, so that no command waits for them all."""

    def __getitem__(self, name: str) -> Formalism:
        return _imported(name)

    def __iter__(self) -> Iterator[str]:
        return iter(_folders())

    def __len__(self) -> int:
        return len(_folders())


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


def family_of(name: str) -> tuple[str, ...]:
    """A formalism's name, and then that of the folder that it shares with its kin, if any."""
    return _folders()[name][::-1]


def counts_as(stored: Stored) -> str | None:
    """Its formalism, or the one that this is a kind of: a constructicon counts as cxg."""
    if stored.formalism is None or stored.formalism not in FORMALISMS:
        return stored.formalism
    return FORMALISMS[stored.formalism].family or stored.formalism
