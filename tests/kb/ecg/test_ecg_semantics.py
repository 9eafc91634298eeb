"""Co-indexation records and the semantic factor (Bryant 2008, sections 4.4.4 and 5.5)."""

import math
import random
from collections import Counter
from itertools import pairwise

import pytest

from gramkb.kb.ecg import definitions as ecg
from gramkb.kb.ecg.analyzer.analyzer import Analyzer
from gramkb.kb.ecg.analyzer.backbone import Parameters
from gramkb.kb.ecg.analyzer.coindexation import LOWER, UPPER
from gramkb.kb.ecg.analyzer.features import Heap, Node, Structure
from gramkb.kb.ecg.analyzer.fillers import compatible_fillers
from gramkb.kb.ecg.analyzer.options import SearchOptions
from gramkb.kb.ecg.analyzer.search import Search
from gramkb.kb.ecg.analyzer.semantics import SemanticFactor, SemanticParameters
from gramkb.kb.ecg.analyzer.templates import Templates
from gramkb.kb.ecg.inheritance import resolve
from gramkb.kb.errors import QueryError


def constraints(text, block=ecg.MEANING):
    return tuple(ecg.Constraint(block, *one.split()) for one in text.split(";") if one)


def schema(name, parents="", roles=""):
    members = tuple(ecg.Member(ecg.ROLE, role) for role in roles.split())
    return ecg.Definition(ecg.SCHEMA, name, tuple(parents.split()), members=members)


def construction(name, parents="", parts="", links="", meaning=None, word=None, general=False):
    """`parts` are name:Type in their order; a leading ^ marks one as extraposed."""
    members = tuple(
        ecg.Member(ecg.CONSTITUENT, *part.lstrip("^").split(":"), extraposed=part[0] == "^")
        for part in parts.split()
    )
    form = [f"{a.name}.f before {b.name}.f" for a, b in pairwise(members)]
    form += [f'self.f.orth <-- "{word}"'] if word else []
    return ecg.Definition(
        ecg.CONSTRUCTION, name, tuple(parents.split()), general,
        {ecg.MEANING: meaning} if meaning else {}, members,
        constraints(";".join(form), ecg.FORM) + constraints(links),
    )  # fmt: skip


def build(definitions, parameters=None, ontology=()):
    grammar = ecg.Grammar(ontology={n: ecg.OntologyType(n, tuple(up)) for n, *up in ontology})
    for one in definitions:
        (grammar.schemas if one.kind == ecg.SCHEMA else grammar.constructions)[one.name] = one
    resolved = resolve(grammar)
    return Analyzer(resolved, compatible_fillers(Templates(resolved)), parameters)


def general(*names):
    return [construction(name, general=True) for name in names]


def states(analyzer, text, scorer=None):
    """The beam after each word, with each state's factor."""
    operations = analyzer.operations([analyzer.lexicon.readings(word) for word in text.split()])
    return list(Search(operations, 10_000, scorer).beam([operations.initial(ecg.ROOT)], 50))


P_X, P11, P12, P21, P22 = 0.6, 0.7, 0.2, 0.45, 0.9
L11, L12, L21, L22 = 0.8, 0.65, 0.3, 0.55


@pytest.fixture(scope="module")
def figure():
    """A grammar with the records of Figure 5.5. ROOT is its X."""
    slots = [("Y1", "c1"), ("Y1", "c2"), ("Y2", "c1"), ("Y2", "c2")]
    fillers = {
        s: {"Z1": p, "Z2": 1 - p} for s, p in zip(slots, (P11, P12, P21, P22), strict=True)
    } | {("ROOT", "c"): {"Y1": P_X, "Y2": 1 - P_X}}
    locality = {s: (p, 1.0) for s, p in zip(slots, (L11, L12, L21, L22), strict=True)}
    return build(
        [
            *general("Y", "Z"),
            construction("ROOT", "", "c:Y", 'm.r1 <--> c.m.r1;m.r1 <-- "x"'),
            construction("Y1", "Y", "c1:Z c2:Z", "m.r1 <--> c1.m.x;m.r2 <--> c2.m.y"),
            construction("Y2", "Y", "c1:Z c2:Z", "m.r2 <--> c1.m.x;m.r1 <--> c2.m.y"),
            construction("Z1", "Z", "", 'm.x <--> m.r3;m.y <--> m.r2;m.r3 <-- "z"', word="a"),
            construction("Z2", "Z", "", "m.x <--> m.r1;m.y <--> m.r3", word="b"),
        ],
        Parameters(locality, fillers),
    )


def test_the_table_of_figure_5_5(figure):
    q_x, q11, q12, q21, q22 = (1 - p for p in (P_X, P11, P12, P21, P22))
    expected = {
        "ROOT c Y1": {"m.r1=m.r1": P_X},
        "ROOT c Y2": {"m.r1=m.r1": q_x},
        "Y1 c1 Z1": {"m.r1=m.r3": P11},
        "Y1 c2 Z1": {"m.r2=m.r2": P12},
        "Y1 c1 Z2": {"m.r1=m.r1": q11},
        "Y1 c2 Z2": {"m.r2=m.r3": q12},
        "Y2 c1 Z1": {"m.r2=m.r3": P21},
        "Y2 c2 Z1": {"m.r1=m.r2": P22},
        "Y2 c1 Z2": {"m.r2=m.r1": q21},
        "Y2 c2 Z2": {"m.r1=m.r3": q22},
        "ROOT c Z1": {
            "m.r1=m.r3": P_X * L11 * P11,
            "": P_X * (1 - L11) * L12 * P12 + q_x * L21 * P21,
            "m.r1=m.r2": q_x * (1 - L21) * L22 * P22,
        },
        "ROOT c Z2": {
            "m.r1=m.r1": P_X * L11 * q11,
            "": P_X * (1 - L11) * L12 * q12 + q_x * L21 * q21,
            "m.r1=m.r3": q_x * (1 - L21) * L22 * q22,
        },
    }
    table = SemanticFactor(figure, SemanticParameters()).table
    for key, records in expected.items():
        entry = table.entry(*key.split())
        assert len(entry) == len(records)
        shown = {" ".join(map("=".join, record.pairs)): p for record, p in entry.items()}
        assert shown == pytest.approx(records), key


@pytest.mark.parametrize("seed", range(40))
def test_records_agree_with_unifying_every_chain(seed):
    chance = random.Random(seed)
    paths = ["m", "m.a", "m.b", "m.a.b"]

    def links(*owners):
        pairs = [
            (chance.choice(["", "", *owners]) + chance.choice(paths), owner + chance.choice(paths))
            for owner in owners
            for _ in range(chance.randint(1, 2))
        ]
        return ";".join(f"{a} <--> {b}" for a, b in pairs)

    definitions = [*general("L0", "L1", "L2", "L3")]
    definitions += [construction("ROOT", "", "c:L0", links("c."))]
    definitions += [construction("W", "L0 L1 L2 L3", "", links(""), word="w")]
    names = [(f"P{level}{letter}", level) for level in range(3) for letter in "ab"]
    for name, level in names:
        parts = f"x:L{level + 1} y:L{level + 1}"
        definitions.append(construction(name, f"L{level}", parts, links("x.", "y.")))
    analyzer = build(definitions, Parameters({(name, "x"): (0.7, 1.0) for name, _ in names}))
    of = analyzer.templates.of

    def shared(structure, upper, lower):
        probes = [f"m{a}{b}".split(".") for a in ("", ".a", ".b") for b in ("", ".a", ".b")]
        # Every probed slot is made first, since a record leaves out those that say nothing.
        for root in (upper, lower):
            structure.unify(root, structure.heap.instantiate(tree))
        return frozenset(
            (tuple(a), tuple(b))
            for a in probes
            for b in probes
            if structure.follow(upper, *a) == structure.follow(lower, *b)
        )

    branches = [{"m": 1}, {"a": 2, "b": 3}, {"a": 4, "b": 5}, {"a": 6, "b": 7}, {}, {}, {}, {}]
    tree = tuple(Node(arcs=arcs) for arcs in branches)

    def chains(level):
        fill = 1 / 3 if level < 3 else 1
        yield [], fill
        for name in (name for name, own in names if own == level):
            for part, first in (("x", 0.7), ("y", 0.3)):
                for rest, p in chains(level + 1):
                    yield [(name, part), *rest], fill * first * p

    expected, found = Counter(), Counter()
    for chain, p in chains(0):
        structure = Structure(Heap(analyzer.templates.ancestors))
        upper = root = structure.heap.instantiate(of("ROOT"))
        part = "c"
        for name, following in [*chain, ("W", None)]:
            slot, root = structure.follow(root, part), structure.heap.instantiate(of(name))
            assert structure.unify(slot, root) is None
            part = following
        expected[shared(structure, upper, root)] += p
    table = SemanticFactor(analyzer, SemanticParameters()).table
    for record, p in table.entry("ROOT", "c", "W").items():
        structure = Structure(Heap(analyzer.templates.ancestors))
        upper, lower, root = map(structure.heap.instantiate, (of("ROOT"), of("W"), record.template))
        for end, item in ((UPPER, upper), (LOWER, lower)):
            if (slot := structure.follow(root, end)) is not None:
                structure.unify(item, slot)
        found[shared(structure, upper, lower)] += p
    assert dict(found) == pytest.approx(dict(expected))


def test_endless_records_keep_their_mass():
    analyzer = build(
        [
            *general("N"),
            construction("ROOT", "", "n:N", "m <--> n.m"),
            construction("W", "N", word="w"),
            construction("Of", "N", "a:N b:N", "m.owner <--> a.m"),
        ]
    )
    entry = SemanticFactor(analyzer, SemanticParameters()).table.entry("ROOT", "n", "W")
    assert sum(entry.values()) == pytest.approx(1)
    assert [p for r, p in entry.items() if r.pairs == [("m.owner.owner", "m")]] == [1 / 8]


ONTOLOGY = [("@person",), ("@cop", "@person"), ("@crook", "@person"), ("@rookie", "@cop")]
FITS = {
    ("Arrest", "@cop", "agent"): 0.9,
    ("Arrest", "@cop", "patient"): 0.1,
    ("Arrest", "@crook", "agent"): 0.04,
    ("Arrest", "@crook", "patient"): 0.96,
    ("Flee", "@person", "agent"): 0.6,
}


@pytest.fixture(scope="module")
def arrests():
    """Verb phrases make the subject the agent or, less often, the patient."""
    active, passive = (f"m <--> v.m;m.subject <--> m.{role}" for role in ("agent", "patient"))
    return build(
        [
            schema("Act", roles="subject agent patient"),
            schema("Arrest", "Act"),
            schema("Flee", "Act"),
            *general("S", "NP", "VP", "V"),
            construction("ROOT", "", "s:S", "m <--> s.m"),
            construction("Clause", "S", "np:NP vp:VP", "m <--> vp.m;np.m <--> vp.m.subject"),
            construction("Fronted", "S", "^np:Noun so:So s:Clause", "m <--> s.m"),
            construction("Noun", "NP", general=True),
            *[construction(n, "Noun", meaning=f"@{n}", word=n) for n in ("cop", "crook", "rookie")],
            construction("Relative", "NP", "n:Noun v:V", "m <--> n.m;n.m <--> v.m.patient"),
            construction("Active", "VP", "v:V", active),
            construction("Passive", "VP", "v:V", passive),
            construction("Object", "VP", "v:V o:NP p:So", active + ";m.patient <--> o.m"),
            construction("Arrested", "V", meaning="Arrest", word="arrested"),
            construction("Fled", "V", meaning="Flee", word="fled"),
            construction("So", word="so"),
            # Either a noun or a verb, so that looking one word ahead decides nothing.
            construction("GuardsNoun", "Noun", meaning="@person", word="guards"),
            construction("GuardsVerb", "V", meaning="Act", word="guards"),
        ],
        Parameters(
            {("Object", "o"): (1.0, 0.5), ("Clause", "np"): (1.0, 0.9)},
            {
                ("Clause", "vp"): {"Active": 0.5, "Passive": 0.2, "Object": 0.3},
                ("Clause", "np"): {"Relative": 0.3},
            },
        ),
        ONTOLOGY,
    )


def scored(semspec):
    return {(f.frame, f.role, f.filler) for f in semspec.fillings if f.fit is not None}


def test_the_subject_is_weighed_before_the_verb_phrase_is_known(arrests):
    factor = SemanticFactor(arrests, SemanticParameters(FITS))
    ((state, fit),) = [
        pair
        for pair in states(arrests, "crook arrested so", factor)[1]
        if pair[0].below.top.name == "Clause"
    ]
    agent, patient = factor.semspecs(state)
    assert scored(agent) == {("Arrest", "agent", "@crook")}
    assert scored(patient) == {("Arrest", "patient", "@crook")}
    assert (agent.probability, patient.probability) == pytest.approx((0.8, 0.2))
    assert math.exp(fit) == pytest.approx(0.8 * 0.04 + 0.2 * 0.96)


def test_an_inconsistent_record_is_dropped_and_the_rest_renormalised():
    analyzer = build(
        [
            schema("Act", roles="a b"),
            *general("Y"),
            construction("ROOT", "", "n:N y:Y", "n.m <--> y.m"),
            construction("N", meaning="@cop", word="n"),
            construction("V", "", "", "m.a <-- @crook", "Act", "v"),
            *[construction(r, "Y", "v:V", f"m <--> v.m.{r}") for r in "ab"],
        ],
        ontology=ONTOLOGY,
    )
    factor = SemanticFactor(analyzer, SemanticParameters())
    ((state, _),) = states(analyzer, "n v")[1]
    ((probability, _, fillings),) = factor.semspecs(state)
    assert probability == pytest.approx(1)
    assert [filling[:3] for filling in fillings] == [("Act", "b", "@cop")]


@pytest.mark.parametrize(("noun", "winner"), [("cop", "Clause"), ("crook", "Relative")])
def test_the_factor_can_reverse_the_preference_mid_sentence(arrests, noun, winner):
    def leader(scorer):
        beam = states(arrests, f"{noun} arrested guards so", scorer)[1]
        return max(beam, key=lambda pair: pair[0].forward + pair[1])[0].below.top.name

    assert leader(None) == "Clause"
    assert leader(SemanticFactor(arrests, SemanticParameters(FITS))) == winner


@pytest.mark.parametrize("search", ["beam", "agenda"])
@pytest.mark.parametrize(
    ("noun", "winner", "fit"),
    [("cop", "Active", 0.9), ("rookie", "Active", 0.9), ("crook", "Passive", 0.96)],
)
def test_the_factor_can_reverse_the_preference_at_the_end(arrests, search, noun, winner, fit):
    text, options = f"{noun} arrested", SearchOptions(search=search)
    plain = arrests.analyze(text, options).analyses
    assert "Active" in repr(plain[0].constructions)
    scorer = SemanticFactor(arrests, SemanticParameters(FITS))
    best = arrests.analyze(text, options, scorer).analyses[0]
    assert winner in repr(best.constructions)
    (same,) = [one for one in plain if one.constructions == best.constructions]
    assert best.cost - same.cost == pytest.approx(math.log(fit))


def test_a_filler_of_two_roles_gets_their_harmonic_mean(arrests):
    factor = SemanticFactor(arrests, SemanticParameters(FITS, default=0.25))
    fits = sorted(math.exp(fit) for _, fit in states(arrests, "cop arrested fled", factor)[-1])
    # As the patient of Flee the cop has no entry, so only the arrest counts.
    assert fits == pytest.approx([0.1, 2 / (1 / 0.1 + 1 / 0.6)])
    fits = sorted(math.exp(fit) for _, fit in states(arrests, "cop fled", factor)[-1])
    assert fits == pytest.approx([0.25, 0.6])


def test_gaps_are_joined_to_the_fronted_filler(arrests):
    factor = SemanticFactor(arrests, SemanticParameters(FITS))
    # The gap is in the verb phrase, and then in a clause that is not yet on the stack.
    for text, word, filling in [
        ("crook so cop arrested so", 4, ("Arrest", "patient", "@crook")),
        ("cop so arrested", 2, ("Arrest", "agent", "@cop")),
    ]:
        beam = states(arrests, text, factor)[word]
        assert any(filling in scored(s) for state, _ in beam for s in factor.semspecs(state))
    ((state, _),) = states(arrests, "crook so cop arrested so")[-1]
    while not (state.top.gap and state.top.name == "Clause"):
        state = state.previous
    (semspec,) = factor.semspecs(state)
    assert semspec.fit == pytest.approx(0.9 * 0.96)


def test_the_most_specific_entry_wins(arrests):
    fits = {("Act", "@rookie", "agent"): 0.2, ("Act", "@person", "agent"): 0.3} | FITS
    fit = SemanticFactor(arrests, SemanticParameters(fits)).fit
    assert fit("Arrest", "@rookie", "agent") == 0.9
    assert fit("Act", "@rookie", "agent") == 0.2
    assert fit("Act", "@cop", "agent") == 0.3
    assert fit("Flee", "@cop", "patient") is None


def test_a_fit_of_zero_rules_an_analysis_out(arrests):
    parameters = SemanticParameters(FITS | {("Arrest", "@crook", "agent"): 0.0})
    scorer = SemanticFactor(arrests, parameters)
    (only,) = arrests.analyze("crook arrested", SearchOptions(), scorer).analyses
    assert "Passive" in repr(only.constructions)


def test_no_parameters_cost_nothing(arrests):
    factor = SemanticFactor(arrests, SemanticParameters())
    factor.table = None
    assert {fit for beam in states(arrests, "cop arrested", factor) for _, fit in beam} == {0}


@pytest.mark.parametrize("fit", [-0.1, 1.5, math.nan])
def test_a_fit_must_be_a_probability(fit):
    with pytest.raises(QueryError, match="Arrest @cop agent"):
        SemanticParameters({("Arrest", "@cop", "agent"): fit})
