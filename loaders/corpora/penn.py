"""Penn Treebank brackets: `(S (NP (DT The) (NN cat)) (VP (VBD sat)))`, in any layout.

Null elements stay in the stored tree but are not words. Skeletal trees, whose words have no tags
(the treebank's `.prd` files), give untagged sentences.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from ...kb.corpus.sentence import Rejected, Sentence
from ...kb.corpus.trees import NULL_TAG, Tree, TreeError, parse_tree
from ..files.text import Line
from ..formats import LIKELY, SHARED_EXTENSION, CorpusFormat, Reject, Sample
from .blocks import MalformedError, quoted, stop, with_one_tag

MAX_TREE_LINES = 20_000
COMMENT_STARTS = ("*x*", "#", ";;", "%", "<")

_BRACKET = re.compile(r"[()]")
_ROOT = re.compile(r"\(\s*(\(|(ROOT|TOP)\b)")
_TAGGED_WORD = re.compile(r"\(\s*[^\s()]+\s+[^\s()]+\s*\)")
_LABEL_OR_BRACKET = re.compile(r"\(\s*[^\s()]*|\)")
_TREE_START = re.compile(r"\s*\(\s*(\(|[^\s()]+\s*\(|[A-Z][^\s()]*\s*$)")
_LABEL = re.compile(r"\(\s*[A-Z.,:$`'-][^\s()a-z]*\s|\([^\s()]+\s+(?=\(|[^\s()]+\))")
_TRACE = re.compile(r"\*([A-Z?]+\*)?(-\d+)?")


def read(lines: Iterable[Line], source: str, reject: Reject = stop) -> Iterator[Sentence]:
    """The sentences of a file, each with its tree, and with the tags in `xpos`."""
    lines = iter(lines)
    sample = list(islice(lines, 200))
    tagged = has_tags([text for _, text in sample])
    for first, text in _tree_texts(chain(sample, lines)):
        try:
            sentence = _parse(text, tagged)
        except MalformedError as error:
            reject(Rejected(source, first + error.offset, error.cause, text))
            continue
        if sentence.forms:
            sentence.source, sentence.line = source, first
            yield sentence


def has_tags(sample: Sequence[str]) -> bool:
    """Whether most words in these lines stand alone in a bracket, as under a tag."""
    text = "\n".join(line for line in sample if not line.startswith(COMMENT_STARTS))
    return len(_TAGGED_WORD.findall(text)) >= 0.5 * len(_LABEL_OR_BRACKET.sub(" ", text).split())


def _parse(text: str, tagged: bool) -> Sentence:
    try:
        tree = parse_tree(text)
    except TreeError as error:
        raise MalformedError(text.count("\n", 0, error.position), error.cause) from None
    if not tagged:
        forms = [word for word, parent in tree.leaves() if not _is_untagged_null(word, parent)]
        return Sentence(forms, tree=str(tree))
    leaves = [(word, parent) for word, parent in tree.leaves() if parent.label != NULL_TAG]
    for word, parent in leaves:
        if parent.word is None:
            cause = f"the word {quoted(word)} in this tree has no tag of its own, as in (NN cat)"
            raise MalformedError(0, cause)
    forms = [word for word, _ in leaves]
    return Sentence(forms, xpos=[parent.label for _, parent in leaves], tree=str(tree))


def _is_untagged_null(word: str, parent: Tree) -> bool:
    if word == "0":
        return parent.label.startswith(("SBAR", "WH"))
    return parent.label == NULL_TAG or bool(_TRACE.fullmatch(word))


def _tree_texts(lines: Iterator[Line]) -> Iterator[Line]:
    """Cut the file where its brackets balance. Faulty pieces come too, for the parser to name."""
    returned: deque[Line] = deque()
    held: list[Line] = []
    depth = 0
    while (line := returned.popleft() if returned else next(lines, None)) or held:
        if line is None or len(held) >= MAX_TREE_LINES or (held and _ROOT.match(line[1])):
            # The tree never closes: give it up, and resume at the next bracket in the margin.
            starts = (i for i, (_, text) in enumerate(held) if i and text.startswith("("))
            resume = next(starts, len(held))
            yield _joined(held[:resume])
            returned.extendleft(reversed(held[resume:] + ([line] if line else [])))
            held, depth = [], 0
            continue
        number, text = line
        if not held and (not text.strip() or text.lstrip().startswith(COMMENT_STARTS)):
            continue
        closing = text.count(")")
        if closing < depth:
            held.append(line)
            depth += text.count("(") - closing
            continue
        start = 0
        for bracket in _BRACKET.finditer(text):
            if bracket[0] == "(" and depth <= 0 and (held or text[start : bracket.start()].strip()):
                yield _joined([*held, (number, text[start : bracket.start()])])
                held, start, depth = [], bracket.start(), 0
            depth += 1 if bracket[0] == "(" else -1
        held.append((number, text[start:]))
        if depth <= 0:
            yield _joined(held)
            held, depth = [], 0


def _joined(lines: list[Line]) -> Line:
    return lines[0][0], "\n".join(text for _, text in lines)


def _recognises(sample: Sample) -> float:
    if any(map(_TREE_START.match, sample.body[:20])):
        text = "\n".join(sample.body) + "\n"
        if len(_LABEL.findall(text)) >= len(text.split()) / 6:
            return LIKELY
    return SHARED_EXTENSION * (sample.suffix == ".ptb")


FORMAT = CorpusFormat(
    name="penn",
    extensions=(".mrg", ".prd"),
    recognises=_recognises,
    read=with_one_tag(read),
    richness=lambda sample: 5 if has_tags(sample.lines) else 2,
)
