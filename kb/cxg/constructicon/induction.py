"""INDUCE constructicon: count pieces, choose constructions, and store them with their network."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np

from ...corpus.stored import Corpus, sentence_count
from ...domains.dictionary import typical_members
from ...domains.induction import induce_lemma_domains
from ...domains.membership import note_missing_annotation
from ...errors import Error, QueryError
from ...formalism import Induction, Metrics
from ...patterns.matching import Matcher
from ...patterns.model import Pattern, Slot, slots_of
from ...patterns.printing import show_pattern
from ...patterns.stored import Construction, slot_rows, store_patterns
from ...patterns.units import CLASS_PREFIX, UnitScheme
from ...store.catalog import require
from ...store.checkpoints import Checkpoints
from ...store.garbage import without_collection
from ...store.session import Session
from ..evaluation import coverage_metrics
from ..options import CxgOptions
from ..resources import gather_resources, resolve_tags
from .counting import Piece, count_pieces, weigh_pieces
from .description import Describer, type_of
from .evidence import Found
from .inventory import Inventory
from .links import find_links
from .options import ConstructiconOptions
from .sample import STRETCHES, Sample
from .selection import Choice, Structure, select
from .sequence_refinement import SequenceRefiner
from .tree_refinement import TreeRefiner

_TOKENS_AN_OCCURRENCE = 100_000


@without_collection()
def induce_constructicon(job: Induction, options: ConstructiconOptions) -> None:
    """Fill a grammar from a corpus."""
    session, draft = job.session, job.draft
    options = replace(options, structure=_structure(session, job.corpus, options.structure))
    scheme = _resources(job, options)
    with session.reporter.task("Reading the corpus"):
        sample = Sample(session, job.corpus, scheme, options.sample)
    if sample.is_mark.all():
        raise Error(f"{job.corpus.name} has no words, only punctuation. Load another corpus.")
    min_freq = options.min_freq or max(3, round(sample.size / _TOKENS_AN_OCCURRENCE))
    inventory = Inventory(sample, min_freq)
    structure = (TreeRefiner if options.structure == "tree" else SequenceRefiner)(inventory)
    with session.reporter.task("Counting candidates"):
        count_pieces(session, structure)
        pieces = weigh_pieces(session, structure)
    with session.reporter.task("Choosing constructions", options.size) as advance:
        chosen = select(structure, pieces, options.size, advance)
    found = [choice.found for choice in chosen if choice.found]
    usage = _Usage(session, job.corpus, sample, found)
    with session.reporter.task("Finding examples and links"):
        _store_constructions(job, sample, chosen, usage)
        _store_links(job, found, sample.size)
        candidates = _store_candidates(job, structure, pieces, chosen)
    draft.size = len(chosen)
    draft.options = replace(options, min_freq=min_freq, tags=scheme.tags).values()
    draft.options["punctuation"] = "keep"
    draft.metrics = usage.metrics() | {"candidates": candidates}
    if sample.every > 1:
        session.reporter.note(
            f"Constructions were chosen on one sentence in {sample.every}. Their frequencies and"
            " dispersion are those of the whole corpus; candidates, fillers and links are the"
            " sample's. Raise sample to use more."
        )
    if not chosen:
        session.reporter.note(
            f"Nothing in {job.corpus.name} recurs more than chance would have it, so the"
            " constructicon is empty. Load more text."
        )


def _structure(session: Session, corpus: Corpus, wanted: str) -> str:
    has_trees = session.value(f"SELECT 2 * count(head) > count(*) FROM {corpus.codes}")
    if wanted == "tree" and not has_trees:
        raise QueryError(
            f"{corpus.name} has no dependency trees. Use structure = sequence, or load a treebank."
        )
    return wanted if wanted != "auto" else "tree" if has_trees else "sequence"


def tag_options(job: Induction, options: ConstructiconOptions) -> CxgOptions:
    """How the paper's method would get the same tags."""
    own = CxgOptions(slots="lex,syn", tags=options.tags, classes=options.classes, seed=options.seed)
    return replace(own, tags=resolve_tags(job, own))


def _resources(job: Induction, options: ConstructiconOptions) -> UnitScheme:
    if options.model is not None and options.domains:
        raise QueryError("Option model makes the domains, so give either it or domains.")
    tagging = tag_options(job, options)
    if options.domains and options.uses_domains:
        job.draft.uses["domains"] = require(job.session, options.domains, "dictionary").id
        note_missing_annotation(job.session, job.draft.uses["domains"], job.corpus)
    elif options.uses_domains:
        induce_lemma_domains(job, model=options.model, seed=options.seed)
    scheme = gather_resources(job, tagging, Checkpoints(job, False, 0))
    return replace(scheme, keep_punctuation=True, exact_words=True)


class _Usage:
    """How often, and how evenly, the whole corpus uses each construction."""

    def __init__(
        self, session: Session, corpus: Corpus, sample: Sample, found: list[Found]
    ) -> None:
        self._sentences = sentence_count(session, corpus)
        self._counts = np.zeros((len(found), STRETCHES), np.int64)
        self._sizes = np.zeros(STRETCHES, np.int64)
        self._summed = self._once = seen = 0
        patterns = {number: (one.pattern,) for number, one in enumerate(found)}
        for page, matches in Matcher(session, corpus, sample.text.scheme, patterns):
            sentence = seen + np.cumsum(page.position == 1) - 1
            seen, stretch = sentence[-1] + 1, sentence * STRETCHES // self._sentences
            np.add.at(self._counts, (matches.construction, stretch[matches.first]), 1)
            self._sizes += np.bincount(stretch, minlength=STRETCHES)
            self._summed += len(matches.token)
            self._once += int(np.count_nonzero(np.bincount(matches.token)))
        self.frequencies: list[int] = self._counts.sum(axis=1).tolist()

    def dispersions(self) -> list[float]:
        """1 less Gries's deviation of proportions, over the stretches."""
        shares = self._counts / self._counts.sum(axis=1, keepdims=True)
        deviations = np.abs(shares - self._sizes / self._sizes.sum()).sum(axis=1) / 2
        return [round(1 - deviation, 3) for deviation in deviations.tolist()]

    def metrics(self) -> Metrics:
        """As EVALUATE has them."""
        tokens = int(self._sizes.sum())
        coverage = coverage_metrics(len(self._counts), self._summed, self._once, tokens, 1)
        return coverage | {"sentences": self._sentences, "tokens": tokens}


def _store_constructions(
    job: Induction, sample: Sample, chosen: list[Choice], usage: _Usage
) -> None:
    session, scheme = job.session, sample.text.scheme
    members = {
        Slot(kind, f"{prefix}{number}"): words
        for kind, prefix, used in (
            ("sem", "", scheme.domains_id),
            ("syn", CLASS_PREFIX, scheme.classes_id),
        )
        for number, words in typical_members(session, used or 0).items()
    }
    describer = Describer(sample, members)
    constructions, entries, fillers, patterns = [], [], [], {}
    measured = zip(chosen, usage.frequencies, usage.dispersions(), strict=True)
    for number, (choice, frequency, dispersion) in enumerate(measured, 1):
        found = choice.found
        assert found
        patterns[number] = Construction((found.pattern,))
        own = list(describer.fillers(found))
        examples = " | ".join(describer.examples(found, own))
        constructions.append(
            (number, show_pattern(found.pattern), len(found.roles), frequency, examples)
        )
        words = {
            slot: ", ".join(f.word for f in some) for slot, some in groupby(own, lambda f: f.slot)
        }
        summary = "; ".join(f"{describer.label(found, at - 1)}: {words[at]}" for at in words)
        entries.append(
            (
                number,
                describer.spelling(found),
                type_of(found),
                dispersion,
                choice.association,
                summary or None,
            )
        )
        fillers.extend([(number, *filler) for filler in own])
    store_patterns(session, job.draft.id, patterns)
    for table, names, rows in (
        ("constructions", "name length frequency examples", constructions),
        ("entries", "spelling type dispersion association fillers", entries),
        ("typical_fillers", "slot rank word share", fillers),
    ):
        session.insert_rows(f"_store.{table}", job.draft.id, f"construction_id {names}", rows)


def _store_links(job: Induction, found: list[Found], tokens: int) -> None:
    links = find_links(found, tokens)
    for table, other, is_instance in (("subsumptions", "parent", True), ("parts", "part", False)):
        rows = [link[:4] for link in links if link.is_instance == is_instance]
        names = f"construction_id {other}_id share direct"
        job.session.insert_rows(f"_store.{table}", job.draft.id, names, rows)


def _store_candidates(
    job: Induction, structure: Structure, pieces: Sequence[Piece], chosen: list[Choice]
) -> int:
    """The pieces that competed, and each construction with the measures of its own piece."""
    listed: dict[str, tuple[Pattern, int, bool, Piece | None]] = {}
    for piece in filter(structure.interest, pieces):
        pattern = structure.pattern(piece)
        listed[show_pattern(pattern)] = pattern, piece.frequency, False, piece
    for choice in chosen:
        assert choice.found
        pattern = choice.found.pattern
        listed[show_pattern(pattern)] = pattern, len(choice.found.tokens), True, choice.piece
    ordered = sorted(listed.items(), key=lambda item: (-item[1][1], item[0]))
    rows = []
    for number, (text, (pattern, frequency, is_chosen, source)) in enumerate(ordered, 1):
        kinds, values = map(list, zip(*slot_rows(pattern), strict=True))
        own = (number, text, kinds, values, len(slots_of(pattern)), frequency, is_chosen)
        rows.append(own + (source[3:] if source else (None,) * len(Piece._fields[3:])))
    names = "candidate_id pattern slot_kinds slot_values length frequency selected"
    job.session.insert_rows(
        "_store.pieces", job.draft.id, " ".join([names, *Piece._fields[3:]]), rows
    )
    return len(rows)
