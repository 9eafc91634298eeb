"""What an induction reads its corpus with: tags, dictionaries and constituents."""

from dataclasses import replace
from functools import partial

from ..corpus.stored import choose_tags, tag_columns
from ..domains.induction import induce_domains
from ..domains.membership import holds_lemmas, note_missing_annotation
from ..domains.options import DomainOptions
from ..errors import QueryError
from ..formalism import Induction
from ..patterns.phrases import require_constituents
from ..patterns.units import UnitScheme
from ..store.catalog import options_of, require
from ..store.checkpoints import Checkpoints
from ..store.lifecycle import creating_helper
from .options import CxgOptions


def resolve_tags(job: Induction, options: CxgOptions) -> str | None:
    """What fills syn slots."""
    if "syn" not in options.kinds:
        return None
    if options.tags == "classes" or (options.tags is None and options.classes):
        return "classes"
    if options.tags is None and not tag_columns(job.session, job.corpus):
        job.session.reporter.note(
            f"{job.corpus.name} has no tags, so syn slots use induced word classes (C1, C2, ...)."
            " For real tags, INDUCE tagger from a tagged corpus and load WITH tagger = NAME."
        )
        return "classes"
    wanted = options.tags
    if options.stored_constituents:
        grammar = require_constituents(job.session, options.stored_constituents)
        wanted = wanted or options_of(job.session, grammar.id)["tags"]
    return choose_tags(job.session, job.corpus, wanted)


def gather_resources(job: Induction, options: CxgOptions, checkpoints: Checkpoints) -> UnitScheme:
    """Find or induce all that the options call for, and record that the grammar uses it."""
    if options.classes and options.tags != "classes":
        raise QueryError("Option classes fills syn slots, so it needs them and tags = classes.")
    if options.uses_constituents:
        _constituents(job, options, checkpoints)
    if options.domains and "sem" not in options.kinds:
        require(job.session, options.domains, "dictionary")
        job.session.reporter.note(f"{options.domains} is not used, since slots leaves out sem.")
    for role, settings in dictionaries_needed(options).items():
        if name := getattr(options, role):
            job.draft.uses[role] = require(job.session, name, "dictionary").id
            if job.external and holds_lemmas(job.session, job.draft.uses[role]):
                raise QueryError(
                    f"{name} holds lemmas, which are not read from a file where it lies. LOAD the"
                    " file first, or use a dictionary of word forms."
                )
            note_missing_annotation(job.session, job.draft.uses[role], job.corpus)
            continue
        with creating_helper(job.session, job.draft, role, "dictionary", "domains") as helper:
            helper.uses["corpus"] = job.corpus.id
            induce = partial(induce_domains, replace(job, draft=helper), settings)
            checkpoints.helper(role, helper, settings, induce)
    return UnitScheme.using(options.tags, options.punctuation == "keep", job.draft.uses)


def dictionaries_needed(options: CxgOptions) -> dict[str, DomainOptions]:
    """By role, the dictionaries that the slots need, and how to induce each if none is named."""
    needed = {}
    if "sem" in options.kinds:
        needed["domains"] = DomainOptions(seed=options.seed)
    if options.tags == "classes":
        needed["classes"] = DomainOptions(method="neighbours", seed=options.seed)
    return needed


def _constituents(job: Induction, options: CxgOptions, checkpoints: Checkpoints) -> None:
    from .constituents.induction import induce_constituents
    from .constituents.options import ConstituentOptions

    if options.tags not in ("upos", "xpos"):
        raise QueryError("Phrases are made of tags, so constituents needs syn slots and real tags.")
    if options.stored_constituents:
        grammar = require_constituents(job.session, options.stored_constituents)
        if (tags := options_of(job.session, grammar.id)["tags"]) != options.tags:
            raise QueryError(f"{grammar.name} has {tags} tags, so it needs tags = {tags}.")
        job.draft.uses["constituents"] = grammar.id
        return
    with creating_helper(job.session, job.draft, "constituents", "grammar", "constituents") as own:
        own.uses["corpus"] = job.corpus.id
        settings = ConstituentOptions(tags=options.tags)
        induce = partial(induce_constituents, replace(job, draft=own), settings)
        checkpoints.helper("constituents", own, settings, induce)
