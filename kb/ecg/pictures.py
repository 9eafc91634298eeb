"""An analysis in SVG: its tree, its attribute-value matrix, and the trace of its reading."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ..pictures.canvas import MARGIN, Canvas, Picture, text_width
from ..pictures.charts import line_chart
from ..pictures.trees import Node, tree_picture
from .analyzer.analysis import Analysis
from .analyzer.analyzer import Analyzer, Outcome
from .analyzer.trace import Word, trace
from .feature_tree import Feature, feature_tree
from .options import ParseOptions

_ROW = 20
_SIZE = 13
_PAD = 7


def shown_analyses(
    analyzer: Analyzer, analyses: Sequence[Analysis], options: ParseOptions
) -> list[tuple[str, Sequence[Any], list[Feature]]]:
    """The title, tree and meaning of each analysis."""
    return [
        (
            f"Analysis {rank}: cost {analysis.cost:.3f}, tree cost {analysis.tree_cost:.3f}",
            analysis.tree,
            feature_tree(analysis.bindings, analyzer.grammar.schemas, options.output == "full"),
        )
        for rank, analysis in enumerate(analyses, 1)
    ]


def sentence_pictures(
    analyzer: Analyzer, text: str, options: ParseOptions, outcome: Outcome | None = None
) -> list[Picture]:
    """Each analysis's tree and meaning, and then the trace. `outcome` saves analysing again."""
    outcome = outcome or analyzer.analyze(text, options)
    pictures = []
    shown = shown_analyses(analyzer, outcome.analyses, options)
    for rank, (title, tree, meaning) in enumerate(shown, 1):
        pictures.append(tree_picture(title, _node(tree, outcome.words)))
        if meaning:
            caption = f"Meaning of analysis {rank}; equal numbers mark one filler"
            pictures.append(_matrix(caption, meaning))
    if pictures or options.trace:
        by_word = (
            options if options.search == "beam" else replace(options, search="beam", beam=None)
        )
        pictures += _trace_charts(trace(analyzer, text, by_word).words, len(outcome.words))
    return pictures


def _node(tree: Sequence[Any], words: Sequence[str]) -> Node:
    constituent, construction, start, end, daughters = tree
    below = [_node(daughter, words) for daughter in daughters]
    return Node(construction, constituent or "", " ".join(words[start:end]), below)


def _trace_charts(words: Sequence[Word], length: int) -> list[Picture]:
    numbered = list(enumerate(words, 1))
    charts = {
        "Entropy trace": {
            "entropy": [(place, word.entropy) for place, word in numbered],
            "its change": [(place, word.entropy_change) for place, word in numbered],
        },
        "Surprisal": {"surprisal": [(place, word.surprisal) for place, word in numbered]},
    }
    cut = f", which stops after word {len(words)}" if len(words) < length else ""
    return [
        line_chart(caption + cut, "word read", "bits", series, [word.text for word in words])
        for caption, series in charts.items()
        if words
    ]


def _matrix(caption: str, features: Sequence[Feature]) -> Picture:
    width, height = _size(features)
    canvas = Canvas(width + 2 * MARGIN, height + 2 * MARGIN)
    _draw_roles(canvas, features, MARGIN, MARGIN)
    return canvas.picture(caption)


def _size(features: Sequence[Feature]) -> tuple[float, float]:
    sizes = [_filler_size(feature) for feature in features]
    return _names_width(features) + max(w for w, _ in sizes), sum(h for _, h in sizes)


def _filler_size(feature: Feature) -> tuple[float, float]:
    heading = text_width(feature.filler, _SIZE)
    if not feature.roles:
        return _index_width(feature) + heading, _ROW
    width, height = _size(feature.roles)
    return _index_width(feature) + max(heading, width) + 2 * _PAD, height + _ROW + _PAD


def _names_width(features: Sequence[Feature]) -> float:
    return max(text_width(feature.role, _SIZE) for feature in features) + 8


def _index_width(feature: Feature) -> float:
    return 0 if feature.coindex is None else text_width(str(feature.coindex), 11) + 13


def _draw_roles(canvas: Canvas, features: Sequence[Feature], left: float, top: float) -> None:
    start = left + _names_width(features)
    for feature in features:
        width, height = _filler_size(feature)
        baseline, x = top + 15, start + _index_width(feature)
        canvas.text((left, baseline), feature.role, _SIZE, anchor="start")
        if feature.coindex is not None:
            corners = [(start, top + 3), (x - 5, top + 3), (x - 5, top + 18), (start, top + 18)]
            canvas.line([*corners, corners[0]], "phrase", width=1)
            canvas.text(((start + x - 5) / 2, baseline - 0.5), str(feature.coindex), 11, "phrase")
        if feature.roles:
            for edge, serif in ((x, 4), (start + width, -4)):
                ends = (top + 2, top + height - 2)
                canvas.line(
                    [(edge + serif, ends[0]), *((edge, y) for y in ends), (edge + serif, ends[1])]
                )
            x += _PAD
            _draw_roles(canvas, feature.roles, x, top + _ROW)
        canvas.text((x, baseline), feature.filler, _SIZE, "sem", "start", "italic")
        top += height
