"""Faults of lexical constructions, tokens and the morphology table."""

from collections.abc import Iterable, Iterator, Mapping

from ...errors import did_you_mean
from ..definitions import ASSIGN, CONSTRUCTION, TOKEN_WORD, Inflection, Place, Problem, Token
from ..static_types import BadPathError, StaticTypes, Type, type_named
from .constraints import Fault, value_fault


def lexicon_faults(types: StaticTypes, words: Mapping[str, str]) -> Iterator[Problem]:
    """Faults of everything that gives a word its readings."""
    grammar = types.grammar
    for name, construction in grammar.constructions.items():
        wordless = construction.is_lexical and name not in words
        if wordless and types.is_sound(Type(CONSTRUCTION, name)):
            cause = (
                f"{name} is lexical but has no word, so it is never used. "
                'Give it self.f.orth <-- "word" or a constituent, or make it general.'
            )
            yield Problem("warning", construction.place, cause)
    keys: dict[str, set[str]] = {token.lemma: set() for token in grammar.tokens}
    for word_form in grammar.word_forms:
        if word_form.lemma in keys:
            keys[word_form.lemma].add(word_form.key)
    yield from _once_each(
        "the token",
        (
            (token.lemma, token.place, fault)
            for token in grammar.tokens
            for fault in _token_faults(token, keys[token.lemma], types, words)
        ),
    )
    yield from _once_each(
        "the morphology row",
        (
            (row.key, row.place, fault)
            for row in grammar.inflections.values()
            for fault in _inflection_faults(row, types)
        ),
    )


def _once_each(noun: str, found: Iterable[tuple[str, Place, Fault]]) -> Iterator[Problem]:
    """One missing construction can spoil many lines of a file: they make one problem."""
    groups: dict[tuple[str, Fault], dict[Place, str]] = {}
    for name, place, fault in found:
        groups.setdefault((place.source, fault), {})[place] = name
    for (_, (severity, cause)), names in groups.items():
        first, *others = sorted(names)
        lines = ", ".join(str(place.line) for place in others)
        also = f" Likewise on line{'s' * (len(others) > 1)} {lines}." if others else ""
        yield Problem(severity, first, f"{noun} {names[first]}: {cause}{also}")


def _token_faults(
    token: Token, keys: set[str], types: StaticTypes, words: Mapping[str, str]
) -> Iterator[Fault]:
    name = token.construction
    if missing := types.undefined(Type(CONSTRUCTION, name)):
        yield "error", missing
    elif not types.is_sound(Type(CONSTRUCTION, name)):
        return
    elif words.get(name) != TOKEN_WORD:
        wordless = name not in words and types.grammar.constructions[name].is_lexical
        cause = f'{name} is not a lexical construction with the word "{TOKEN_WORD}".'
        yield "warning" if wordless else "error", cause
    else:
        yield from _token_assignment_faults(token, types)
        if reason := _why_unreached(token, keys, types):
            yield "warning", f"no word form reaches it, since {reason}."


def _token_assignment_faults(token: Token, types: StaticTypes) -> Iterator[Fault]:
    name = token.construction
    constraints = types.grammar.constructions[name].constraints
    assigned = {c.left: c.right for c in reversed(constraints) if c.operator == ASSIGN}
    for path, value in token.assignments:
        if path not in assigned:
            yield "error", f"{name} assigns nothing to {path}.{did_you_mean(path, assigned)}"
        elif fault := value_fault(None, value, types):
            yield fault
        elif value[0] == assigned[path][0] == "@" and not types.may_be_under(
            type_named(value), type_named(assigned[path])
        ):
            yield "error", f"{value} is not under {assigned[path]}, the {path} of {name}."


def _why_unreached(token: Token, keys: set[str], types: StaticTypes) -> str | None:
    if not keys:
        return f"no morphology file has the lemma {token.lemma}"
    rows = types.grammar.inflections
    admitted = {name for key in keys & rows.keys() for name in rows[key].types}
    if admitted & types.lattices[CONSTRUCTION].ancestors(token.construction):
        return None
    tags = "; ".join(sorted(keys))
    return f"the morphology table admits {token.construction} for none of its tags ({tags})"


def _inflection_faults(row: Inflection, types: StaticTypes) -> Iterator[Fault]:
    undefined = [
        cause for name in row.types if (cause := types.undefined(Type(CONSTRUCTION, name)))
    ]
    yield from (("warning", cause) for cause in undefined)
    if len(undefined) == len(row.types):
        return  # The row applies to no word.
    assignments = row.constructional + row.meaning
    for _, value in assignments:
        if fault := value_fault(None, value, types):
            yield fault
    # A row's types are general, so a path need only exist in the constructions that tokens use.
    lattice = types.lattices[CONSTRUCTION]
    used = {token.construction for token in types.grammar.tokens}
    inflected = [
        construction
        for name, construction in types.grammar.constructions.items()
        if name in used and lattice.ancestors(name) & set(row.types)
    ]
    for path, _ in assignments:
        for construction in inflected:
            try:
                types.of_path(construction, path)
            except BadPathError as error:
                yield "warning", f"{path} does not exist in {construction.name}: {error}"
                break
