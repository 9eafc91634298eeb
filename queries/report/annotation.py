"""Pictures of a corpus's own annotation of a sentence."""

from dataclasses import replace

from ...kb.corpus.arcs.model import GOVERNOR, Arc
from ...kb.corpus.arcs.picture import arcs_picture
from ...kb.corpus.stored import Corpus, read_sentences
from ...kb.corpus.trees import Tree, parse_tree
from ...kb.errors import QueryError
from ...kb.pictures.canvas import Picture
from ...kb.pictures.spans import spans_picture
from ...kb.pictures.trees import Node, tree_picture
from .options import Subject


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
