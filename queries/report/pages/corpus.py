"""The page of a corpus, and pictures of its own annotation of a sentence."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from ....kb.corpus.arcs.drawing import arcs_picture
from ....kb.corpus.arcs.model import GOVERNOR, Arc
from ....kb.corpus.sentence import Sentence
from ....kb.corpus.stored import Corpus, read_sentences, tag_columns
from ....kb.corpus.trees import Tree, parse_tree
from ....kb.errors import QueryError
from ....kb.pictures.canvas import Picture
from ....kb.pictures.columns import spans_picture
from ....kb.pictures.trees import Node, tree_picture
from ..figures import bars
from ..page import Cell, Figure, Filter, Listing, Page, Row, Section, Span, Table, joined
from ..subject import Subject

_LENGTH_STEP, _LONGEST = 5, 60
_MOST_SOURCES = 200


def page(subject: Subject) -> Page:
    """Its size and make-up, its words, and its sentences."""
    session, corpus = subject.session, Corpus.of(subject.stored)
    column = next(iter(tag_columns(session, corpus)), None)
    sentences, documents = session.rows(
        f"SELECT count(*), count(DISTINCT document) FROM {corpus.sentences}"
    )[0]
    words = _words(subject, corpus, column)
    sources = session.rows(
        f"SELECT source, count(*), sum(length) FROM {corpus.sentences}"
        " GROUP BY 1 ORDER BY min(sentence_id)"
    )
    files = [Row(str(number), row) for number, row in enumerate(sources[: subject.options.limit])]
    sections = [
        Section("Make-up", figures=list(_charts(subject, corpus, column))),
        Section("Words", "In lower case, without punctuation.", listing=words),
        Section("Sentences", listing=_sentences(subject, corpus, column, sentences)),
    ]
    if len(sources) > 1:
        headings = ("File", "Sentences", "Tokens")
        sections.append(
            Section(
                "Files", listing=Listing("files", "files", headings, files, len(sources), "first")
            )
        )
    headlines: dict[str, Cell] = {
        "sentences": sentences,
        "tokens": subject.stored.size,
        "distinct words": words.total,
        "documents": documents if documents > 1 else None,
    }
    return Page(
        subject.stored.name,
        "A corpus" + (f" with {column} tags" if column else ""),
        headlines,
        sections,
    )


def _charts(subject: Subject, corpus: Corpus, column: str | None) -> Iterator[Figure]:
    counts: dict[int, int] = dict(
        subject.session.rows(
            f"SELECT least(length - 1, {_LONGEST}) // {_LENGTH_STEP}, count(*)"
            f" FROM {corpus.sentences} GROUP BY 1"
        )
    )
    steps = range(max(counts, default=0) + 1)
    starts = [step * _LENGTH_STEP for step in steps]
    labels = [f"{n + 1}–{n + _LENGTH_STEP}" if n < _LONGEST else f"over {n}" for n in starts]
    yield bars(
        "Sentences by length", "tokens", labels, {"sentences": [counts.get(n, 0) for n in steps]}
    )
    if column:
        tags = subject.session.rows(
            f"SELECT {column}, sum(frequency) FROM {corpus.types}"
            f" WHERE {column} IS NOT NULL GROUP BY 1 ORDER BY 2 DESC, 1"
        )
        yield bars(
            "Tokens by tag", "tag", [tag for tag, _ in tags], {"tokens": [n for _, n in tags]}
        )


def _words(subject: Subject, corpus: Corpus, column: str | None) -> Listing:
    counts: dict[str, Counter[str | None]] = defaultdict(Counter)
    for word, tag, frequency in subject.session.rows(
        f"SELECT word, {column or 'NULL'}, frequency FROM {corpus.types}"
        " WHERE NOT is_punctuation ORDER BY type_id"
    ):
        counts[word][tag] += frequency
    size = sum(tags.total() for tags in counts.values())
    rows = []
    for word in sorted(counts, key=lambda w: (-counts[w].total(), w))[: subject.options.limit]:
        tags = [(tag, n) for tag, n in counts[word].most_common() if tag]
        shown = joined(
            (Span(tag, "slot syn", note=f"{n:,}" * (len(tags) > 1)) for tag, n in tags), " "
        )
        frequency = counts[word].total()
        cells: list[Cell] = [
            word,
            frequency,
            round(frequency * 1e6 / size, 1),
            *[shown] * bool(column),
        ]
        rows.append(Row(word, cells, [("Tags", tag) for tag, _ in tags]))
    headings = ["Word", "Frequency", "Per million", *["Tags"] * bool(column)]
    return Listing("words", "words", headings, rows, len(counts), filters=[Filter("Tag", ["Tags"])])


def _sentences(subject: Subject, corpus: Corpus, column: str | None, total: int) -> Listing:
    sentences = list(islice(read_sentences(subject.session, corpus), subject.options.limit))
    few_sources = len({sentence.source for sentence in sentences}) <= _MOST_SOURCES
    rows = [
        Row(
            str(sentence.number),
            [sentence.text, sentence.number, len(sentence.forms)],
            [("Files", sentence.source)] * few_sources,
            _tagged(sentence, getattr(sentence, column) if column else None),
        )
        for sentence in sentences
    ]
    headings = ("Text", "Number", "Tokens")
    return Listing(
        "sentences", "sentences", headings, rows, total, "first", [Filter("File", ["Files"])]
    )


def _tagged(sentence: Sentence, tags: Sequence[str | None] | None) -> list[Table]:
    if not tags:
        return []
    words = (
        Span(form, "filler syn", note=tag or "")
        for form, tag in zip(sentence.forms, tags, strict=True)
    )
    return [Table("Tags", (), [[joined(words, " ")]])]


def stored_sentence(subject: Subject, wanted: str) -> tuple[str, list[Picture]]:
    """The text and the annotation of the sentence with this sentence_id or text."""
    session, corpus = subject.session, Corpus.of(subject.stored)
    number = session.value(
        f"SELECT min(sentence_id) FROM {corpus.sentences}"
        " WHERE ? IN (text, CAST(sentence_id AS VARCHAR))",
        wanted,
    )
    if number is None:
        raise QueryError(
            f"{corpus.name} has no sentence {wanted!r}. For a corpus, give a sentence_id; to"
            " analyse a new sentence, make the report of a grammar."
        )
    (sentence,) = read_sentences(session, replace(corpus, condition=f"sentence_id = {number}"))
    blank = [None] * len(sentence.forms)
    tags, caption = sentence.upos or sentence.xpos or blank, f"The tree of sentence {number}"
    pictures = [tree_picture(caption, _node(parse_tree(sentence.tree)))] if sentence.tree else []
    if sentence.heads and None not in sentence.heads:
        words = zip(sentence.forms, tags, sentence.deprels or blank, sentence.heads, strict=True)
        arcs = [
            Arc(position, form, tag, None, GOVERNOR, label, head or 0)
            for position, (form, tag, label, head) in enumerate(words, 1)
        ]
        pictures.append(arcs_picture(caption, arcs))
    spans = [(place, place, tag) for place, tag in enumerate(tags, 1) if tag]
    return sentence.text or wanted, pictures or spans_picture("Tags", sentence.forms, spans)


def _node(tree: Tree) -> Node:
    nodes: dict[Tree, Node] = {}
    for subtree in reversed(list(tree.subtrees())):
        children = [] if subtree.word else subtree.children
        daughters = [nodes[c] if isinstance(c, Tree) else Node("", words=c) for c in children]
        nodes[subtree] = Node(subtree.label, "", subtree.word or "", daughters)
    root = nodes[tree]
    return root.daughters[0] if not root.label and len(root.daughters) == 1 else root
