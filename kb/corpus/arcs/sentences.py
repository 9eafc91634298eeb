"""Parses as sentences, to be written as CoNLL-U."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ..sentence import UPOS_TAGS, Column, Sentence
from .model import GOVERNOR, Analysis, Arc

# What an earlier parse, or a CDG annotation, left in MISC.
_EARLIER_ANALYSIS = re.compile(r"(Cat|Cdg|N[123])=")


def as_sentences(sentence: Sentence, analysis: Analysis, keep_tags: bool = False) -> list[Sentence]:
    """A copy of the sentence for each parse; with no parse, one without heads.

    The parse's categories replace the tags, or with `keep_tags` go in MISC. So do roles other
    than G.
    """
    status = analysis.status
    status += f", tree from {analysis.method}" if analysis.method else ""
    status += f", reached {analysis.limit}" if analysis.limit else ""
    return [
        _with_arcs(sentence, arcs, rank, status, keep_tags)
        for rank, arcs in enumerate([parse.arcs for parse in analysis.parses] or [[]], 1)
    ]


def _with_arcs(
    sentence: Sentence, arcs: Sequence[Arc], rank: int, status: str, keep_tags: bool
) -> Sentence:
    own = dict(line[2:].split(" = ", 1) for line in sentence.comments if " = " in line[2:])
    name = own.get("sent_id", str(sentence.number or 1)) + (f"-{rank}" if rank > 1 else "")
    text = own.get("text", sentence.text or " ".join(sentence.forms))
    parsed = replace(
        sentence, heads=None, deprels=None, deps=None, tree=None,
        comments=[f"# sent_id = {name}", f"# text = {text}", f"# parse = {status}"],
        # Empty nodes belong to the graph that is being replaced.
        extra_lines=[x for x in sentence.extra_lines if "." not in x[1].split("\t")[0]],
        misc=_misc(sentence, arcs, keep_tags),
    )  # fmt: skip
    tree = [arc for arc in arcs if arc.role == GOVERNOR]
    if not tree:
        return parsed
    parsed.heads, parsed.deprels = [arc.head for arc in tree], [arc.label for arc in tree]
    categories: Column = [arc.category for arc in tree]
    if not keep_tags:
        setattr(parsed, "upos" if UPOS_TAGS.issuperset(categories) else "xpos", categories)
    if any(arc.features is not None for arc in tree):
        parsed.feats = [arc.features or None for arc in tree]
    return parsed


def _misc(sentence: Sentence, arcs: Sequence[Arc], keep_tags: bool) -> Column:
    items = [
        [item for item in (cell or "").split("|") if item and not _EARLIER_ANALYSIS.match(item)]
        for cell in sentence.misc or [None] * len(sentence.forms)
    ]
    for arc in arcs:
        if arc.role != GOVERNOR and arc.head:
            items[arc.position - 1].append(f"{arc.role}={arc.label}:{arc.head}")
        elif keep_tags and arc.category:
            items[arc.position - 1].append(f"Cat={arc.category}")
    return ["|".join(cell) or None for cell in items]
