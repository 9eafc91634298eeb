"""Settle what a typed pattern means in a corpus: which tags, and whose domains."""

from dataclasses import dataclass, replace
from fnmatch import fnmatchcase

from ..corpus.stored import Corpus, choose_tags, tag_columns
from ..corpus.tags import is_punctuation
from ..domains.dictionary import domain_number
from ..errors import QueryError, did_you_mean
from ..options import Options, option
from ..store.catalog import Stored, require, stored_objects, used_by, users_of
from ..store.session import Session
from .concordance import LONGEST_WITH_GAP, Search
from .model import Pattern, Slot, fold_word, show_slot
from .phrases import require_constituents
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


def plan_search(
    session: Session, pattern: Pattern, scope: str | None, using: str | None, options: SearchOptions
) -> Search:
    """The search that FIND ... OF pattern IN scope USING grammar asks for."""
    corpus, model = _corpus_and_model(session, scope, using)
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
    numbered = tuple(_numbered(session, scheme, slot) for slot in pattern)
    sources = _sources(session, corpus, options.source)
    search = Search(corpus, scheme, numbered, sources, scheme.brackets(session, corpus))
    too_long = f"SELECT count(*) FROM {corpus.sentences} WHERE length > {LONGEST_WITH_GAP}"
    if search.has_inner_gap and (count := session.value(too_long)):
        session.reporter.note(
            f"Sentences left out, as ... searches those of up to {LONGEST_WITH_GAP} tokens:"
            f" {count:,}."
        )
    return search


def explain_no_matches(session: Session, search: Search) -> None:
    """Point out the slots that nothing in the corpus fills."""
    typed = search.scheme.type_units(search.corpus)
    for slot in dict.fromkeys(search.pattern):
        if slot.value is None or slot.kind not in ("lex", "syn"):
            continue
        value = fold_word(slot.value) if slot.kind == "lex" else slot.value
        marks = slot.value == "PUNCT" or is_punctuation(value, None, value)
        if marks and not search.scheme.keep_punctuation:
            session.reporter.note("Punctuation is left out unless you add WITH punctuation = keep.")
        known = {row[0] for row in session.rows(f"SELECT DISTINCT {slot.kind} FROM ({typed})")}
        if value not in known:
            session.reporter.note(
                f"{show_slot(slot)} does not occur in {search.corpus.name}."
                + did_you_mean(value, known - {None})
            )


def _corpus_and_model(
    session: Session, scope: str | None, using: str | None
) -> tuple[Corpus, Stored | None]:
    model = require(session, using, "grammar", "dictionary") if using else None
    found = require(session, scope, "corpus", "grammar") if scope else model
    for named in (model, found):
        if named and named.kind == "grammar" and named.formalism not in ("cxg", "constituents"):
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
    session: Session, corpus: Corpus, pattern: Pattern, has_dictionary: bool, options: SearchOptions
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
        for formalism in ("cxg", "constituents", "domains"):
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


def _tags_for(session: Session, corpus: Corpus, pattern: Pattern) -> str | None:
    """UPOS, unless more of the pattern's tags are in the corpus's own tagset."""
    tags = {slot.value for slot in pattern if slot.kind in ("syn", "phrase")}

    def known(column: str) -> int:
        rows = session.rows(f"SELECT DISTINCT {column} FROM {corpus.types}")
        return len(tags & {tag for (tag,) in rows if tag})

    columns = tag_columns(session, corpus) if tags else []
    return max(columns, key=known) if columns[1:] else next(iter(columns), None)


def _numbered(session: Session, scheme: UnitScheme, slot: Slot) -> Slot:
    if slot.kind == "phrase" and scheme.constituents_id is None:
        raise QueryError(f"{show_slot(slot)} needs constituents. Add WITH constituents = NAME.")
    if slot.kind not in ("sem", "like"):
        return slot
    if scheme.domains_id is None:
        raise QueryError(f"{show_slot(slot)} needs a dictionary. Add WITH domains = NAME.")
    if slot.value is None:
        return slot
    return Slot("sem", str(domain_number(session, scheme.domains_id, slot)))


def _sources(session: Session, corpus: Corpus, wanted: str | None) -> tuple[str, ...] | None:
    if wanted is None:
        return None
    rows = session.rows(f"SELECT DISTINCT source FROM {corpus.sentences} ORDER BY 1")
    known = [source for (source,) in rows]
    found = (
        [wanted] if wanted in known else [s for s in known if fnmatchcase(f"/{s}", f"*/{wanted}")]
    )
    if not found:
        raise QueryError(f"{corpus.name} has no source like {wanted}. Its first is {known[0]}.")
    return tuple(found)
