"""What patterns mean, by plain backtracking, and random patterns and sentences to try it on."""

import re
from itertools import permutations
from typing import NamedTuple

from hypothesis import strategies as st

from gramkb.kb.patterns.model import (
    ANY,
    GAP,
    And,
    Choice,
    Cql,
    Member,
    Named,
    Not,
    Or,
    Regex,
    Repeat,
    Slot,
    Tree,
    one_of,
)


class Token(NamedTuple):
    position: int
    form: str
    lemma: str
    upos: str
    xpos: str
    feats: str
    head: int
    deprel: str


def random_sentence(random, longest=8):
    length = random.randint(1, longest)
    order = random.sample(range(1, length + 1), length)
    heads = {p: random.choice(order[: min(i, 3)] or [0]) for i, p in enumerate(order)}
    tokens = []
    for position in range(1, length + 1):
        form = random.choice(["a", "a", "A", "b", "ab", ","])
        upos = "PUNCT" if form == "," else random.choice(["NOUN", "VERB"])
        feats = random.choice(["_", "Case=Nom", "Case=Acc,Nom|Number=Sing"])
        relation = random.choice(["obj", "obl", "obl:agent"]) if heads[position] else "root"
        xpos = random.choice(["NN", "VB"])
        tokens.append(Token(position, form, form[0], upos, xpos, feats, heads[position], relation))
    return tokens


def as_conllu(sentences):
    return "".join(
        "".join("\t".join(map(str, [*token, "_", "_"])) + "\n" for token in sentence) + "\n"
        for sentence in sentences
    )


def meets(condition, token, ends):
    """`ends` has the positions that count as first, and as last."""
    match condition:
        case Not(operand):
            return not meets(operand, token, ends)
        case And(operands):
            return all(meets(operand, token, ends) for operand in operands)
        case Or(operands):
            return any(meets(operand, token, ends) for operand in operands)
        case Regex(column, expression, any_case):
            value = getattr(token, {"word": "form", "tag": "upos"}.get(column, column))
            return bool(re.fullmatch(expression, value, re.IGNORECASE * any_case))
        case Slot("any"):
            return True
        case Slot("lex", value):
            return token.form.lower() == value
        case Slot("lemma", value):
            return token.lemma.lower() == value
        case Slot("position", value):
            return token.position in ends[value]
        case Slot("feature", value):
            name, wanted = value.split("=")
            features = dict(f.split("=") for f in token.feats.split("|") if f != "_")
            return wanted in features.get(name, "").split(",")
        case Slot("deprel", value) if value.endswith("*"):
            return token.deprel.split(":")[0] == value[:-1]
        case Slot(kind, value):
            return getattr(token, "upos" if kind == "syn" else kind) == value


def _stops(item, tokens, at, ends):
    """Every place where the item could end, if it starts here."""
    match item:
        case Named(inner):
            return _stops(inner, tokens, at, ends)
        case Slot("gap"):
            return set(range(at, len(tokens) + 1))
        case Choice(options):
            return {cuts[-1] for option in options for cuts in _cuts(option, tokens, at, ends)}
        case Repeat(inner, least, most):
            found, here = set(), {at}
            for times in range((most or least + len(tokens)) + 1):
                found |= here if times >= least else set()
                here = {stop for start in here for stop in _stops(inner, tokens, start, ends)}
            return found
    return {at + 1} if at < len(tokens) and meets(item, tokens[at], ends) else set()


def _cuts(items, tokens, at, ends):
    if not items:
        yield (at,)
        return
    for stop in sorted(_stops(items[0], tokens, at, ends)):
        for rest in _cuts(items[1:], tokens, stop, ends):
            yield (at, *rest)


def _sequence_matches(pattern, sentence, keep_punctuation):
    is_cql = isinstance(pattern, Cql)
    items = list(pattern.items if is_cql else pattern)
    tokens = [t for t in sentence if keep_punctuation or is_cql or t.upos != "PUNCT"]
    if not tokens:
        return []
    ends = {"first": {tokens[0].position}, "last": {tokens[-1].position}}
    solid = [n for n, item in enumerate(items) if item != GAP]
    inner, spans = items[solid[0] : solid[-1] + 1], {}
    for start in range(len(tokens)):
        for cuts in _cuts(inner, tokens, start, ends):
            if cuts[-1] > start and (not is_cql or _allowed(pattern, tokens, cuts)):
                spans.setdefault((start, cuts[-1]), cuts)
    if is_cql:
        shortest = {min(s for s in spans if s[0] == start) for start, _ in spans}
        inside = {(a, b) for a, b in shortest for c, d in shortest if c < a and b <= d}
        spans = {span: spans[span] for span in shortest - inside}
    return [
        [
            (solid[0] + n + 1, token.position)
            for n, item in enumerate(inner)
            for token in tokens[cuts[n] : cuts[n + 1]]
            if item != GAP
        ]
        for cuts in spans.values()
    ]


def _allowed(query, tokens, cuts):
    def value(side):
        return getattr(tokens[cuts[side[0]]], side[1])

    return (
        (cuts[0] == 0 or not query.begins_sentence)
        and (cuts[-1] == len(tokens) or not query.ends_sentence)
        and all((value(a) == value(b)) == equal for a, b, equal in query.comparisons)
    )


def _fillings(node, token, sentence, ends):
    """The positions of its slots, as written, in each way that this token can head it."""
    if not isinstance(node, Tree):
        if meets(node.item if isinstance(node, Named) else node, token, ends):
            yield [token.position]
        return
    below = [other for other in sentence if other.head == token.position]

    def ways(member, other):
        if member.relation is None or meets(member.relation, other, ends):
            return list(_fillings(member.node, other, sentence, ends))
        return []

    if any(ways(m, other) for m in node.members if m.absent for other in below):
        return
    present = [m for m in node.members if not m.absent]
    for chosen in map(iter, permutations(below, len(present) - 1)):
        own = [token if m.relation is None else next(chosen) for m in present]
        places = iter(own)
        groups = [[next(places).position for m in g if not m.absent] for g in node.groups]
        if all(group == sorted(group) for group in groups):
            filled = [[]]
            for member, other in zip(present, own, strict=True):
                filled = [done + way for done in filled for way in ways(member, other)]
            yield from filled


def matches(pattern, sentence, keep_punctuation=False):
    """Each match as a list of (slot, position)."""
    if not isinstance(pattern, Tree):
        return _sequence_matches(pattern, sentence, keep_punctuation)
    words = [token.position for token in sentence if token.upos != "PUNCT"]
    ends = {"first": {1, *words[:1]}, "last": {len(sentence), *words[-1:]}}
    found = {}
    for way in sorted(w for token in sentence for w in _fillings(pattern, token, sentence, ends)):
        found.setdefault(frozenset(way), list(enumerate(way, 1)))
    return list(found.values())


RELATIONS = [Slot("deprel", name) for name in ("obj", "obl", "obl*", "obl:agent")]
SIMPLE = st.sampled_from([
    ANY, ANY, Slot("lex", "a"), Slot("lex", "b"), Slot("lex", ","), Slot("lemma", "a"),
    Slot("syn", "NOUN"), Slot("syn", "VERB"), Slot("xpos", "NN"), Slot("form", "A"),
    Slot("feature", "Case=Nom"), Slot("feature", "Case=Acc"), Slot("position", "first"),
    Slot("position", "last"), Regex("word", "a.?", True), Regex("deprel", "ob."), *RELATIONS[:3],
])  # fmt: skip


def several(parts, least=1, most=3):
    return st.lists(parts, min_size=least, max_size=most).map(tuple)


def conditions(simple=SIMPLE):
    def joined(inner):
        return inner.map(Not) | several(inner, 2).map(And) | several(inner, 2).map(Or)

    return simple | st.recursive(simple, joined, max_leaves=3)


def named(slots):
    return slots | slots | st.builds(Named, slots, st.just("Agent"))


def sequences(simple=SIMPLE):
    bounds = st.sampled_from([(0, 1), (0, None), (1, None), (2, 2), (1, 3), (0, 2), (2, None)])

    def repeated(inner):
        return st.builds(lambda item, times: Repeat(item, *times), inner, bounds)

    def larger(inner):
        return repeated(inner) | several(several(inner, 1, 2), 1, 2).map(lambda o: one_of(*o))

    single = conditions(simple)
    items = single | repeated(single) | st.recursive(single, larger, max_leaves=3)
    rows = several(named(items) | single | st.just(GAP), 1, 4)
    return rows.filter(lambda row: set(row) != {GAP})


@st.composite
def trees(draw, simple=SIMPLE, depth=0, names=True):
    relations = st.sampled_from([ANY, ANY, *RELATIONS, Or(tuple(RELATIONS[:2]))])
    slots = st.just(ANY) | conditions(simple)
    members = [Member(None, draw(named(slots) if names else slots))]
    for _ in range(draw(st.integers(1, 3 - depth))):
        absent = draw(st.integers(0, 4)) == 0
        nested = depth == 0 and draw(st.integers(0, 3)) == 0
        node = draw(trees(simple, 1, names and not absent) if nested else slots)
        members.append(Member(draw(relations), node, absent))
    groups = [[]]
    for member in draw(st.permutations(members)):
        groups += [[]] if groups[-1] and draw(st.integers(0, 2)) else []
        groups[-1].append(member)
    return Tree(tuple(map(tuple, groups)))


@st.composite
def cql_texts(draw):
    token = st.sampled_from([
        "[]", '"a"', '"a"%c', '","', '[lemma="a|b"]', '[upos!="NOUN"]', '[pos="VERB" & word="a.*"]',
        '[feats=".*Acc.*" | deprel="obj"]',
    ])  # fmt: skip
    quantifier = st.sampled_from(["", "", "", "?", "*", "+", "{1,2}"])
    item = st.builds(str.__add__, token, quantifier)
    group = st.builds("({} {} | {}){}".format, item, token, token, quantifier)
    body = " ".join(draw(several(item | item | group)))
    if draw(st.integers(0, 3)) == 0:
        sign = draw(st.sampled_from(["=", "!="]))
        return f"x:{draw(token)} {body} y:[] []? :: x.lemma {sign} y.lemma"
    return draw(st.sampled_from(["{}", "{}", "<s> {}", "{} </s>"])).format(body)
