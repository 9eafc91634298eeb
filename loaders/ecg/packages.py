"""Which definitions a grammar gets: packages, their imports, and the order of import paths."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches

from ...kb.ecg.definitions import Definition, Problem
from .grm import Import, PackageLine
from .notation import error, warning, where

GLOBAL = "global"

Declaration = Definition | PackageLine | Import


@dataclass
class _ImportPath:
    """What the files under one import path declare."""

    definitions: list[Definition] = field(default_factory=list)
    imports: dict[str, list[Import]] = field(default_factory=lambda: {GLOBAL: []})
    """For every package that is declared here."""


def select_definitions(
    import_paths: Sequence[Iterable[Declaration]],
    wanted: Sequence[Import] | None,
    problems: list[Problem],
) -> list[Definition]:
    """The definitions of `global`, of the packages `wanted` (None: all), and of their imports."""
    paths = [_gather(declarations) for declarations in import_paths]
    home: dict[str, _ImportPath] = {}
    for path in paths:
        for package in path.imports:
            home.setdefault(package, path)
    # An import path that puts nothing into `global` does not hide a later one's.
    for path in reversed(paths):
        if path.imports[GLOBAL] or any(d.package == GLOBAL for d in path.definitions):
            home[GLOBAL] = path
    loaded = set(home) if wanted is None else {GLOBAL} & set(home)
    pending = [*(wanted or ()), *(i for name in sorted(loaded) for i in home[name].imports[name])]
    for name, place in pending:
        if name not in home:
            cause = f"there is no package {name}, so nothing is imported."
            problems.append(warning(place, cause + _nearest_package(name, home)))
        elif name not in loaded:
            loaded.add(name)
            pending.extend(home[name].imports[name])
    chosen = []
    for path in paths:
        _without_duplicates(path.definitions, problems)
        chosen += [d for d in path.definitions if d.package in loaded and home[d.package] is path]
    return _without_duplicates(chosen, problems)


def _gather(declarations: Iterable[Declaration]) -> _ImportPath:
    path, package = _ImportPath(), GLOBAL
    for declaration in declarations:
        if isinstance(declaration, PackageLine):
            package = declaration.name
            path.imports.setdefault(package, [])
        elif isinstance(declaration, Import):
            path.imports[package].append(declaration)
        else:
            path.definitions.append(replace(declaration, package=package))
    return path


def _nearest_package(name: str, packages: Iterable[str]) -> str:
    longer = [package for package in packages if package.endswith(f"-{name}")]
    # Package names share long parts, so only a very close one is worth offering.
    nearest = longer or get_close_matches(name, packages, n=1, cutoff=0.8)
    return f" Did you mean {nearest[0]}?" if nearest else ""


def _without_duplicates(definitions: list[Definition], problems: list[Problem]) -> list[Definition]:
    first: dict[tuple[str, str], Definition] = {}
    for new in definitions:
        old = first.setdefault((new.kind, new.name), new)
        if old is not new:
            cause = f"there are two {new.kind}s called {new.name}; the other is at "
            problems.append(error(new.place, cause + where(old.place)))
    return list(first.values())
