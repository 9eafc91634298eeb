"""Settle what a typed pattern means in a corpus: which tags, and whose domains."""

from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

from ..corpus.stored import Corpus, choose_tags, tag_columns
from ..corpus.tags import is_punctuation
from ..errors import QueryError, did_you_mean
from ..options import Options, option
from ..registry import counts_as
from ..store.catalog import Stored, require, stored_objects, used_by, users_of
from ..store.session import Session
from ..store.sql import literal
from .concordance import Search
from .conditions import COLUMN_OF_KIND, level_of, value_test
from .meaning import as_shown, settled, text_of
from .mistakes import Annotation
from .model import GAP, Pattern, Reference, Regex, Slot, SlotRow, tests_in
from .phrases import require_constituents
from .printing import show_slot
from .stored import named_construction
from .units import UnitScheme


@dataclass(frozen=True)
class SearchOptions(Options):
    """The options of FIND examples and FIND fillers."""

    source: str | None = option(None, "search only this source file; * and ? are wildcards")
    tags: str | None = option(
        None, "the tags to read (those that the pattern uses)", choices=("upos", "xpos")
    )
    punctuation: str | None = option(
        None, "whether punctuation marks count as words (remove)", choices=("remove", "keep")
    )
    domains: str | None = option(None, "the dictionary for <domain> slots")
    constituents: str | None = option(None, "the constituents grammar for TAG-PHRASE slots")
    phrases: bool = option(False, "show the whole phrase that each slot's word heads")


def plan_search(
    session: Session,
    asked: Pattern | Reference,
    scope: str | None,
    using: str | None,
    options: SearchOptions,
) -> Search:
    """The search that FIND ... OF pattern IN scope USING grammar asks for."""
    corpus, model = _corpus_and_model(session, scope, using)
    patterns = _construction(session, asked, model) if isinstance(asked, Reference) else (asked,)
    # Only the kinds of slot, and the tags, bear on how the corpus is read.
    pattern = tuple(
        test if isinstance(test, Slot) else Slot("syn" if test.column == "tag" else "any")
        for variant in patterns
        for test in tests_in(variant)
    )
    dictionary = model if model and model.kind == "dictionary" else None
    if options.domains:
        dictionary = require(session, options.domains, "dictionary")
    if model and model.kind == "grammar":
        scheme = UnitScheme.of_grammar(session, model)
    else:
        scheme = _default_scheme(session, corpus, pattern, dictionary is not None, options)
    scheme = replace(
        scheme,
        tags=options.tags or scheme.tags or _tags_for(session, corpus, pattern),
        domains_id=dictionary.id if dictionary else scheme.domains_id,
    )
    if options.punctuation:
        scheme = replace(scheme, keep_punctuation=options.punctuation == "keep")
    if options.constituents:
        grammar = require_constituents(session, options.constituents)
        tags = UnitScheme.of_grammar(session, grammar).tags
        scheme = replace(scheme, tags=tags, constituents_id=grammar.id)
    if any(slot.kind in ("syn", "phrase") for slot in pattern):
        scheme.check_readable(session, corpus)
    if options.phrases and not Annotation(session, corpus, scheme).has_heads:
        raise QueryError(f"Option phrases needs dependency trees, and {corpus.name} has none.")
    text = text_of(session, _narrowed(session, corpus, options.source), scheme)
    meant = settled(session, text, patterns, typed_here=not isinstance(asked, Reference))
    if not isinstance(asked, Reference):
        patterns = (as_shown(session, scheme, asked),)
    return Search(text, tuple(meant), patterns, options.phrases)


def explain_no_matches(session: Session, search: Search) -> None:
    """Point out the conditions that nothing in the corpus meets."""
    corpus, scheme = search.text.corpus, search.text.scheme
    typed = scheme.type_units(corpus)
    for pattern in search.patterns:
        counts_marks = search.text.counts_punctuation(pattern)
        for test in dict.fromkeys(tests_in(pattern, negated=False)):
            if (level := level_of(test)) == "token" or test == GAP:
                continue
            rows = f"({typed})" if level == "type" else corpus.relations
            if isinstance(test, Slot) and test.value and not counts_marks and _is_mark(test):
                session.reporter.note(
                    "Punctuation is left out unless you add WITH punctuation = keep."
                )
            if not session.rows(f"SELECT 1 FROM {rows} WHERE {value_test(test)} LIMIT 1"):
                shown = show_slot(
                    replace(test, expression=test.expression[:80])
                    if isinstance(test, Regex)
                    else test
                )
                hint = _nearest(session, rows, test)
                session.reporter.note(f"{shown} does not occur in {corpus.name}.{hint}")


def _is_mark(slot: Slot) -> bool:
    value = slot.value or ""
    return value in ("PUNCT", "punct") or is_punctuation(value, None, value)


def _nearest(session: Session, rows: str, test: Slot | Regex) -> str:
    if isinstance(test, Regex):
        return " In CQL letter case counts, unless you add %c." * (test.column == "form")
    if not test.value or not (column := COLUMN_OF_KIND.get(test.kind)):
        return ""
    near = session.rows(
        f"SELECT DISTINCT {column} FROM {rows} WHERE {column} IS NOT NULL"
        f" ORDER BY levenshtein({column}, ?), 1 LIMIT 50",
        test.value,
    )
    return "" if " " in test.value else did_you_mean(test.value, (value for (value,) in near))


def _construction(
    session: Session, asked: Reference, grammar: Stored | None
) -> tuple[Pattern, ...]:
    if grammar is None or grammar.kind != "grammar":
        raise QueryError(
            f'A pattern stands in [square brackets] or {{braces}}, as in ["{asked.name}"]. If'
            f" {asked.name} is a stored construction, add USING and the name of its grammar."
        )
    return named_construction(session, grammar, asked.name)


def _corpus_and_model(
    session: Session, scope: str | None, using: str | None
) -> tuple[Corpus, Stored | None]:
    model = require(session, using, "grammar", "dictionary") if using else None
    found = require(session, scope, "corpus", "grammar") if scope else model
    for named in (model, found):
        if named and named.kind == "grammar" and counts_as(named) not in ("cxg", "constituents"):
            raise QueryError(f"{named.name} is a {named.description}, which cannot guide a search.")
    if found is None:
        corpora = stored_objects(session, "corpus")
        if len(corpora) != 1:
            names = ", ".join(corpus.name for corpus in corpora) or "none is loaded yet"
            raise QueryError(f"Say which corpus to search, with IN ({names}).")
        return Corpus.of(corpora[0]), None
    if found.kind == "corpus":
        return Corpus.of(found), model
    corpus = used_by(session, found.id).get("corpus")
    if corpus is None:
        raise QueryError(f"{found.name} has no corpus. Write IN a_corpus USING {found.name}.")
    return Corpus.of(corpus), model or found


def _default_scheme(
    session: Session, corpus: Corpus, pattern: SlotRow, has_dictionary: bool, options: SearchOptions
) -> UnitScheme:
    """Words and tags need no grammar. For other slots, borrow from the only one that fits."""
    kinds = {slot.kind for slot in pattern}
    needs = {
        "domains_id": bool(kinds & {"sem", "like"}) and not has_dictionary,
        "classes_id": "syn" in kinds and not tag_columns(session, corpus),
        "constituents_id": "phrase" in kinds and not options.constituents,
    }
    wanted = [field for field, needed in needs.items() if needed]
    if not wanted:
        return UnitScheme()
    own = [user for user, role in users_of(session, corpus.id) if role == "corpus"]
    for objects in (own, stored_objects(session)):
        for formalism in ("cxg", "constituents", "domains", "constructicon"):
            lenders = [o for o in objects if o.formalism == formalism and o.kind != "parses"]
            offers = _offers(session, lenders, wanted)
            if len(set(offers.values())) == 1:
                return next(iter(offers.values()))
            if offers:
                raise QueryError(
                    "The pattern's slots depend on the grammar. Add USING and one of: "
                    + ", ".join(offers)
                )
    if needs["classes_id"]:
        choose_tags(session, corpus, None)
    if needs["constituents_id"]:
        raise QueryError(
            "A phrase slot needs constituents. INDUCE constituents, and if the pattern has"
            " domains too, add WITH constituents = NAME."
        )
    raise QueryError("A <domain> slot needs a dictionary. INDUCE domains or cxg first.")


def _offers(session: Session, objects: list[Stored], wanted: list[str]) -> dict[str, UnitScheme]:
    """The objects that supply all that is wanted, each with just what bears on the pattern."""
    offers = {}
    for stored in objects:
        own = UnitScheme(domains_id=stored.id)
        if stored.kind == "grammar":
            own = UnitScheme.of_grammar(session, stored)
        if all(getattr(own, field) for field in wanted):
            # Phrases fill domain slots too, so they come with a grammar's dictionary.
            offers[stored.name] = UnitScheme(
                own.tags if own.constituents_id or "classes_id" in wanted else None,
                constituents_id=own.constituents_id,
                **{field: getattr(own, field) for field in wanted if field != "constituents_id"},
            )
    return offers


def _tags_for(session: Session, corpus: Corpus, pattern: SlotRow) -> str | None:
    """UPOS, unless more of the pattern's tags are in the corpus's own tagset."""
    tags = {slot.value for slot in pattern if slot.kind in ("syn", "phrase")}

    def known(column: str) -> int:
        rows = session.rows(f"SELECT DISTINCT {column} FROM {corpus.types}")
        return len(tags & {tag for (tag,) in rows if tag})

    columns = tag_columns(session, corpus) if tags else []
    return max(columns, key=known) if columns[1:] else next(iter(columns), None)


def _narrowed(session: Session, corpus: Corpus, wanted: str | None) -> Corpus:
    if wanted is None:
        return corpus
    rows = session.rows(f"SELECT DISTINCT source FROM {corpus.sentences} ORDER BY 1")
    known = [source for (source,) in rows]
    found = (
        [wanted] if wanted in known else [s for s in known if fnmatchcase(f"/{s}", f"*/{wanted}")]
    )
    if not found:
        raise QueryError(f"{corpus.name} has no source like {wanted}. Its first is {known[0]}.")
    names = ", ".join(map(literal, found))
    listed = f"SELECT sentence_id FROM {corpus.sentences} WHERE source IN ({names})"
    return replace(corpus, condition=f"sentence_id IN ({listed})")
