"""PARSE of one sentence."""

import json
from collections.abc import Iterable
from functools import partial

from ..result import Result, with_json_columns
from ..store.catalog import Stored
from ..store.session import Session
from .analyzer.analyzer import Analyzer, Outcome
from .analyzer.options import SearchOptions
from .analyzers import analyzer_of
from .context.dialogue import Dialogue, Resolution
from .context.references import Context
from .context.reporting import as_values, draw_referents
from .feature_tree import draw_features, draw_tree
from .options import ParseOptions
from .pictures import sentence_pictures, shown_analyses
from .stored import small_table

as_json = json.JSONEncoder(ensure_ascii=False).encode
_COLUMNS = {
    "rank": "INTEGER", "cost": "DOUBLE", "tree_cost": "DOUBLE", "constructions": "VARCHAR",
    "bindings": "VARCHAR", "referents": "VARCHAR",
}  # fmt: skip


def parse_sentence(session: Session, grammar: Stored, text: str, options: ParseOptions) -> Result:
    """A row for each analysis, best first, and a drawing of them."""
    context: Context | None = options.files.get("context")
    analyzer = analyzer_of(session, grammar)
    dialogue = context and Dialogue(context, analyzer)
    with session.reporter.task("Analysing"):
        outcome, referents = analyze(analyzer, dialogue, text, options)
    if outcome.explanation:
        session.reporter.note(outcome.explanation)
    rows = [
        (
            rank, one.cost, one.tree_cost, as_json(one.constructions), as_json(one.bindings),
            as_json(as_values(referents[rank - 1], outcome.words)),
        )
        for rank, one in enumerate(outcome.analyses, 1)
    ]  # fmt: skip
    table = small_table(session, _COLUMNS, rows)
    table = with_json_columns(table, "constructions", "bindings", "referents")
    table = table if context else table.drop_columns("referents")
    shown = shown_analyses(analyzer, outcome.analyses, options)
    drawings = [
        drawing
        for (title, tree, meaning), resolved in zip(shown, referents, strict=True)
        for drawing in (
            title,
            draw_tree(tree, outcome.words),
            draw_features(meaning),
            draw_referents(resolved, outcome.words),
        )
        if drawing and options.output != "rows"
    ]
    pictures = partial(sentence_pictures, analyzer, text, options, outcome)
    return Result(table, drawing="\n\n".join(drawings) or None, pictures=pictures)


def analyze(
    analyzer: Analyzer,
    dialogue: Dialogue | None,
    text: str,
    options: SearchOptions,
    comments: Iterable[str] = (),
) -> tuple[Outcome, list[list[Resolution]]]:
    """An utterance's analyses, and in a dialogue the referents of each."""
    if dialogue:
        return dialogue.understand(dialogue.take_turn(text, comments), options)
    outcome = analyzer.analyze(text, options)
    return outcome, [[] for _ in outcome.analyses]
