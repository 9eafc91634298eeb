"""PARSE with a cll grammar."""

import math
import sys
from collections.abc import Iterator, Sequence
from dataclasses import replace

import pyarrow as pa

from ...corpus.arcs import model
from ...corpus.arcs.model import GOVERNOR, Analysis, Arc
from ...corpus.sentence import Sentence
from ...corpus.stored import Corpus
from ...corpus.tagger.typed import typed_sentence
from ...corpus.words import fold_word
from ...errors import QueryError, did_you_mean
from ...result import Result
from ...store.catalog import Stored
from ...store.lifecycle import Draft
from ...store.session import Row, Session
from ..categories import parse_category
from ..dependencies import heads_of
from ..derivation import Derivation, Parse
from ..parse_results import Shown, sentence_result, store_parsed_corpus
from ..stored_parses import derivation_row
from .applying import Reader
from .options import ParseOptions
from .preparation import Prepared, prepare_sentence
from .written import PAPER, show_category

_METHOD = "cll"


def parse_sentence(session: Session, grammar: Stored, text: str, options: ParseOptions) -> Result:
    """A row for each token of each of the best parses, and a drawing of them."""
    reader = Reader(session, grammar)
    preparation = reader.preparation(options)
    words = text.split()
    reads_marks = bool(reader.knowledge.marked or preparation.merge_nominals)
    column = preparation.tags if reads_marks else None
    if column is None and (options.tagger or options.merge_nominals):
        column = "upos"
    # A lexicon's own spellings, such as don't, come before the tokeniser's.
    if column is None and words and all(fold_word(word) in reader.words for word in words):
        sentence = Sentence(words, text=text)
    else:
        sentence = typed_sentence(session, grammar, text, column, options.tagger)
    prepared = prepare_sentence(sentence, preparation)
    found = reader.parse([prepared], options.best)[0] if prepared else []
    parses = [Parse(_in_notation(tree, options.notation), score) for tree, score in found]
    analysis = _analysis(reader, sentence, prepared, parses, options)
    unknown = [prepared.example.words[i] for i in reader.unknown(prepared)] if prepared else []
    if analysis.explanation:
        hint = did_you_mean(unknown[0], reader.words) if unknown else ""
        session.reporter.note(f"No parse. {analysis.explanation}{hint}")
    elif unknown:
        session.reporter.note(f"Not in the lexicon, so guessed: {', '.join(unknown)}.")
    trees = [row[-1] for row in _derivation_rows(prepared, parses)]
    tags = sentence.upos or sentence.xpos or [None] * len(sentence.forms)
    shown = list(_shown(prepared, parses, analysis)) if prepared else []
    result = sentence_result(sentence, tags, analysis, trees, shown, options.output)
    return _with_probabilities(result)


def parse_corpus(
    session: Session, grammar: Stored, corpus: Corpus, draft: Draft, options: ParseOptions
) -> None:
    """Store each sentence's best parses in `derivations` and `arcs`, and its `parse_status`."""
    if options.notation == PAPER:
        raise QueryError(
            "Parses are stored in Steedman's notation. Leave out notation, which is for a typed"
            " sentence and for EXPORT of a lexicon."
        )
    reader = Reader(session, grammar)
    preparation = replace(
        reader.preparation(options, corpus), null_elements="keep", fragments="keep"
    )
    unlimited = replace(preparation, max_length=sys.maxsize)

    def parsed(sentences: list[Sentence]) -> tuple[dict[int, Analysis], list[Row]]:
        examples = [prepare_sentence(sentence, preparation) for sentence in sentences]
        found = iter(reader.parse([example for example in examples if example], options.best))
        analyses, derivations = {}, []
        for sentence, prepared in zip(sentences, examples, strict=True):
            parses = next(found) if prepared else []
            analysis = _analysis(reader, sentence, prepared, parses, options)
            whole = prepared or prepare_sentence(sentence, unlimited)
            analyses[sentence.number] = replace(analysis, tokens=len(whole.forms) if whole else 0)
            derivations += _derivation_rows(prepared, parses)
        return analyses, derivations

    store_parsed_corpus(session, draft, corpus, parsed)


def _analysis(
    reader: Reader,
    sentence: Sentence,
    prepared: Prepared | None,
    parses: Sequence[Parse],
    options: ParseOptions,
) -> Analysis:
    if prepared is None:
        if len(sentence.forms) <= options.max_length:
            return Analysis("failed", explanation="The sentence is only punctuation.")
        explanation = f"The sentence is longer than {options.max_length} words."
        return Analysis("limit", limit="max_length", explanation=explanation)
    if parses:
        trees = [model.Parse(_arcs(sentence, prepared, tree), score) for tree, score in parses]
        return Analysis("parsed", len(trees), len(trees) == options.best, _METHOD, trees)
    if not reader.knowledge.prior and (unknown := reader.unknown(prepared)):
        missing = ", ".join(dict.fromkeys(prepared.example.words[place] for place in unknown))
        explanation = f"The lexicon has no category for {missing}."
        return Analysis("failed", position=prepared.spans[unknown[0]][0], explanation=explanation)
    return Analysis("failed", explanation="No derivation of s spans the sentence.")


def _arcs(sentence: Sentence, prepared: Prepared, derivation: Derivation) -> list[Arc]:
    """A merged nominal's last token stands for it, and removed punctuation hangs from the root."""
    last = [0, *(span[-1] for span in prepared.spans)]
    heads = heads_of(derivation)
    links: dict[int, tuple[str | None, str, int]] = {}
    for span, leaf, head in zip(prepared.spans, derivation.leaves(), heads, strict=True):
        links |= dict.fromkeys(span[:-1], (None, "compound", span[-1]))
        links[span[-1]] = str(leaf.category), "dep" if head else "root", last[head]
    arcs = []
    for position, form in enumerate(sentence.forms, 1):
        category, label, head = links.get(position, (None, "punct", last[heads.index(0) + 1]))
        arcs.append(Arc(position, form, category, None, GOVERNOR, label, head))
    return arcs


def _in_notation(node: Derivation, notation: str) -> Derivation:
    """The same tree, to be shown only: its categories print in that notation."""
    return replace(
        node,
        category=parse_category(show_category(node.category, notation)),
        children=tuple(_in_notation(child, notation) for child in node.children),
    )


def _derivation_rows(prepared: Prepared | None, parses: Sequence[Parse]) -> list[Row]:
    if prepared is None:
        return []
    forms, marks = prepared.forms, prepared.example.marks
    return [
        (prepared.sentence_id, rank, *derivation_row(*parse, forms, marks))
        for rank, parse in enumerate(parses, 1)
    ]


def _with_probabilities(result: Result) -> Result:
    scores = result.table["score"].to_pylist()
    column = pa.array([math.exp(score) for score in scores], pa.float64())
    place = result.table.column_names.index("score") + 1
    return replace(result, table=result.table.add_column(place, "probability", column))


def _shown(prepared: Prepared, parses: Sequence[Parse], analysis: Analysis) -> Iterator[Shown]:
    for rank, (parse, tree) in enumerate(zip(parses, analysis.parses, strict=True), 1):
        title = f"Parse {rank}, probability {math.exp(parse.log_probability):.3g}"
        yield Shown(title, parse.derivation, [prepared.forms], tree.arcs)
