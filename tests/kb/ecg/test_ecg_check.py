"""Inheritance against a naive definition, and one small faulty grammar for each check."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gramkb.kb.ecg.checks import check
from gramkb.kb.ecg.definitions import Constraint, Definition, Grammar, Member, OntologyType
from gramkb.kb.ecg.inheritance import Lattice, resolve
from gramkb.kb.reporting import SilentReporter
from gramkb.loaders.ecg.reading import read_grammar

SOUND = {
    "a.grm": """
        schema WordForm roles orth
        schema Thing roles kind: @entity  number
        schema Animal subcase of Thing roles legs
        schema Event roles actor: Thing
        general construction Word form: WordForm
        general construction Noun subcase of Word meaning: Thing
          constraints self.m.number <-- "one"
        construction NounType subcase of Noun form constraints self.f.orth <-- "*"
          meaning constraints self.m.kind <-- @animal
        construction Unknown subcase of Word form constraints self.f.orth <-- "UNKNOWN-ITEM"
        construction ROOT constructional constituents n: Noun
    """,
    "a.ont": "DEFS: (type entity) (type animal sub entity) (type cat sub animal) INSTS:",
    "a.tokens": "cat :: NounType :: self.m.kind <-- @cat",
    "a.ecgmorph": "cat cat Singular\ndog dog Singular\nran run Past",
    "a.morph": "Constructional\nSingular :: , :: Noun\n"
    'Meaning\nSingular :: self.m.number, "1" :: Noun',
}
PAIR = "construction C constructional constituents a: Noun b: Noun c: Noun"
TABLE = "Constructional\nPlural :: , :: Noun\nMeaning\nPlural :: "

# The | marks the line of the fault.
ERRORS = [
    ("grm", "|schema A subcase of Thnig", "no schema Thnig. Did you mean Thing?"),
    ("grm", "|construction A subcase of Thing", "belongs to the schema Thing"),
    ("grm", "|schema A subcase of B\nschema B subcase of A\nschema C subcase of B", "cycle"),
    ("grm", "|construction A subcase of A", "cycle: A is a subcase of A"),
    ("ont", "DEFS:\n|(type a sub b)\n(type b sub a)\nINSTS:", "cycle: @a is a subcase of @b"),
    ("ont", "DEFS:\n|(type dog sub animl)\nINSTS:", "Did you mean @animal?"),
    ("grm", "schema A roles\n|x: Evnt\nconstraints x.actor.kind <-- @cat", "Did you mean Event?"),
    ("grm", "schema A roles\n|x: entity", "belongs to the ontology type @entity"),
    ("grm", "schema A\n|evokes Nothing as n", "no schema Nothing"),
    ("grm", "|general construction A meaning: Gone\nconstraints self.m.x <-- @cat", "no schema"),
    ("grm", "construction A constructional constituents\n|x: Nuon", "no construction Nuon"),
    ("grm", "construction A constructional constituents\n|x: ROOT", "whole utterance"),
    ("grm", "schema A roles\n|m", "meaning pole"),
    ("grm", "schema A\n|evokes Thing as f", "form pole"),
    ("grm", "construction A constructional constituents\n|f: Noun", "form pole"),
    ("grm", "schema A roles x: Thing\n|x: Event", "already declared"),
    ("grm", "schema A subcase of Event roles\n|actor: Event", "not a subtype of schema Thing"),
    ("grm", "schema A roles x: Animal\nschema B subcase of A roles\n|x: Thing", "not a subtype"),
    (
        "grm",
        "schema A roles actor: @cat\n|schema B subcase of A, Event\nschema C subcase of B",
        "@cat in A but schema Thing in Event",
    ),
    ("grm", "|general construction A subcase of Noun meaning: Event", "not a subtype"),
    ("grm", "schema A subcase of Event constraints\n|actor.knd <-- @cat", "Did you mean kind?"),
    ("grm", "schema A subcase of Thing constraints\n|number.x <-- @cat", "number has no type"),
    ("grm", "schema A subcase of Thing constraints\n|kind.x <-- @cat", "@entity has no role x"),
    ("grm", "schema A subcase of Thing constraints\n|kind <-- @cats", "Did you mean @cat?"),
    ("grm", "schema A roles x: Thing y: Event constraints\n|x <--> y", "neither is under"),
    ("grm", f"{PAIR} meaning constraints\n|a.m <--> b.m.kind", "neither is under"),
    ("grm", f"{PAIR} form constraints\n|a.f before d.f", "no constituent d"),
    ("grm", f"|{PAIR} form constraints\na.f before b.f b.f meets a.f", "circle"),
    ("grm", f"|{PAIR} form constraints\na.f meets b.f a.f meets c.f", "right after a"),
    ("grm", f"|{PAIR} form constraints\na.f meets c.f b.f meets c.f", "right before c"),
    (
        "grm",
        'schema A roles x y constraints x <-- "1" y <-- "2"\n|x <--> y\nschema B subcase of A',
        "schema A cannot hold together",
    ),
    (
        "grm",
        f"{PAIR} meaning roles x constraints x <--> a.m\n|x <--> b.m.kind\n"
        "construction D constructional constituents c: C",
        "C cannot hold together",
    ),
    ("tokens", "|dog :: NounTyp\ncat :: NounTyp", "Did you mean NounType? Likewise on line 2."),
    ("tokens", "|dog :: Unknown", 'with the word "*"'),
    ("tokens", "|dog :: NounType :: self.m.knd <-- @cat", "Did you mean self.m.kind?"),
    ("tokens", "|dog :: NounType :: self.m.kind <-- @entity", "not under @animal"),
    ("tokens", "|dog :: NounType :: self.m.kind <-- @dog", "no ontology type @dog"),
    ("morph", TABLE + "|self.m.kind, @many :: Noun", "no ontology type @many"),
]
WARNINGS = [
    ("tokens", "|emu :: NounType", "no morphology file has the lemma emu"),
    ("tokens", "|run :: NounType", "none of its tags (Past)"),
    ("morph", TABLE + '|self.m.size, "2" :: Noun', "Thing has no role size"),
    ("morph", TABLE + "|, :: Nouns", "Did you mean Noun?"),
    ("grm", "|construction A subcase of Noun", "has no word"),
    ("grm", "schema A subcase of Event constraints\n|actor <-- @cat", "unrelated"),
    (
        "grm",
        "general construction A meaning: Animal\n"
        "|general construction B subcase of A meaning: Thing",
        "The narrower type holds",
    ),
    (
        "grm",
        "general construction A subcase of Noun meaning constraints\n"
        '|ignore self.m.number <-- "on"',
        'Did you mean self.m.number <-- "one"?',
    ),
    (
        "grm",
        "general construction V\nconstruction A constructional constituents\n|v: V\n"
        "construction B subcase of A",
        "v of A, B: no concrete construction",
    ),
    (
        "grm",
        "construction A constructional constituents\n|n: Noun\n"
        'meaning constraints n.m.number <-- "2"',
        "no construction of type Noun meets",
    ),
]


def problems_at(path):
    written, problems, _ = read_grammar(path, None, SilentReporter())
    return problems + check(written, resolve(written))


@pytest.fixture
def folder(write):
    paths = [write(f"g/{name}", text) for name, text in SOUND.items()]
    return paths[0].parent


def test_a_sound_grammar_has_no_problems(folder):
    assert problems_at(folder) == []


@pytest.mark.parametrize(
    ("severity", "suffix", "text", "words"),
    [("error", *case) for case in ERRORS] + [("warning", *case) for case in WARNINGS],
)
def test_each_fault_is_named_once_at_its_line(folder, write, severity, suffix, text, words):
    write(f"g/z.{suffix}", text.replace("|", ""))
    (problem,) = problems_at(folder)
    assert problem.severity == severity
    assert problem.place.source.endswith(f"z.{suffix}")
    assert problem.place.line == text[: text.index("|")].count("\n") + 1
    assert words in problem.message


def test_an_ignore_that_cancels_frees_the_slot(folder, write):
    write(
        "g/z.grm",
        """construction Cats subcase of Noun form constraints self.f.orth <-- "cats"
             meaning constraints ignore self.m.number <-- "one"
           construction A constructional constituents n: Noun
             meaning constraints n.m.number <-- "two"
        """,
    )
    assert problems_at(folder) == []


def test_what_the_analyzer_needs(write):
    (problem,) = problems_at(write("schemas.grm", "schema A roles x"))
    assert (problem.severity, "no construction ROOT" in problem.message) == ("warning", True)
    write("g/root.grm", "general construction ROOT")
    prefs = write("g.prefs", "IMPORT_PATHS ::==\ng\n;\nANALYZE_IN_CONTEXT = TRUE\n")
    found = {word: p.severity for p in problems_at(prefs) for word in p.message.split()}
    assert [found["concrete"], found["RD."], found['"UNKNOWN-ITEM".']] == [
        "error", "error", "warning",
    ]  # fmt: skip


def test_the_command_lists_everything_at_once(folder, write, kb, cli):
    assert cli("check", folder)[0] == 0
    write("g/z.grm", "general construction V\nconstruction A constructional constituents v: V\n")
    assert cli("check", folder)[0] == 0
    write("g/y.grm", "schema B subcase of Gone\nschema C roles m\nschema D roles : :\n")
    rows = [(row["severity"], row["source"][-5:], row["line"]) for row in kb.check(folder)]
    assert rows == [*[("error", "y.grm", line) for line in (1, 2, 3)], ("warning", "z.grm", 2)]
    assert cli("check", folder)[0] == 1
    assert cli("check", write("empty.grm", "// Nothing yet."))[0] == 1


@pytest.mark.parametrize(
    "name", ["icsi/compRobots", "icsi/core", "icsi/base_old", "icsi/fronting", "old-core/core"]
)
def test_working_published_grammars_have_no_errors(data, name):
    assert [p for p in problems_at(data / "ecg" / f"{name}.prefs") if p.severity == "error"] == []


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("hesperian", "two schemas called Concessive"),
        ("research", "no schema EventDescriptor"),
        ("research_speech", "no construction ArgumentStructure"),
        ("starcraft", "no schema TransitiveAction"),
        ("winograd", "no construction IntransitiveArgumentStructure"),
    ],
)
def test_broken_published_grammars_get_causes_and_no_effects(data, name, fault):
    problems = problems_at(data / "ecg" / "icsi" / f"{name}.prefs")
    errors = [p.message for p in problems if p.severity == "error"]
    assert any(fault in message for message in errors)
    assert [m for m in errors if "there is no" not in m and "there are two" not in m] == []


NAMES = "ABCDEF"
constraints = st.builds(
    Constraint,
    st.just("meaning"),
    st.sampled_from(["x", "self.x"]),
    st.sampled_from(["<--", "<-->"]),
    st.sampled_from("yz"),
    st.booleans(),
)
members = st.builds(
    Member, st.just("role"), st.sampled_from("xy"), st.sampled_from([None, "@a", "@b", "@c"])
)


@st.composite
def schemas(draw, cyclic=False):
    table = {}
    for index, name in enumerate(NAMES):
        above = NAMES + "Z" if cyclic else NAMES[:index]
        parents = draw(st.lists(st.sampled_from(above), max_size=3, unique=True)) if above else []
        table[name] = Definition(
            "schema",
            name,
            tuple(parents),
            members=tuple(draw(st.lists(members, max_size=2, unique_by=lambda m: m.name))),
            constraints=tuple(draw(st.lists(constraints, max_size=3))),
        )
    ontology = {"@a": (), "@b": ("@a",), "@c": ("@b",)}
    return Grammar(table, ontology={n: OntologyType(n, p) for n, p in ontology.items()})


def above(grammar, name):
    return {name}.union(*(above(grammar, parent) for parent in grammar.schemas[name].parents))


def overrides(lower, upper):
    if lower.ignore:
        return lower[:4] == upper[:4]
    return lower.operator == upper.operator == "<--" and lower.left == upper.left


@given(schemas())
def test_inheritance_agrees_with_a_naive_definition(grammar):
    lattice = Lattice({name: schema.parents for name, schema in grammar.schemas.items()})
    for name, resolved in resolve(grammar).schemas.items():
        line = [grammar.schemas[ancestor] for ancestor in above(grammar, name)]
        assert lattice.ancestors(name) == above(grammar, name)
        holding = {
            (constraint[:4], origin.name)
            for origin in line
            for constraint in origin.constraints
            if not constraint.ignore
            and not any(
                overrides(other, constraint)
                for between in line
                if between is not origin and origin.name in above(grammar, between.name)
                for other in between.constraints
            )
        }
        assert sorted(c[:4] for c in resolved.constraints) == sorted({c for c, _ in holding})
        assert {(c[:4], c.defined_in) for c in resolved.constraints} <= holding
        declared = sorted((m.name, m.type or "") for origin in line for m in origin.members)
        assert {m.name: m.type or "" for m in resolved.members} == dict(declared)


@given(schemas(cyclic=True))
def test_a_tangled_grammar_is_resolved_and_its_cycles_are_found(grammar):
    reach = {name: set(schema.parents) for name, schema in grammar.schemas.items()}
    for _ in NAMES:
        reach = {n: found.union(*(reach.get(p, ()) for p in found)) for n, found in reach.items()}
    cycles = " ".join(p.message for p in check(grammar, resolve(grammar)) if "cycle" in p.message)
    assert {n for n in NAMES if f"{n} is a subcase" in cycles} == {
        n for n in NAMES if n in reach[n]
    }


def test_a_redeclared_constituent_has_only_its_own_flags(write):
    path = write(
        "g.grm",
        """general construction X  general construction Y subcase of X
           construction A constructional constituents optional a: X [.3]  b: X [.9, .5]
           construction B subcase of A constructional constituents a: Y
           construction C subcase of A, B
        """,
    )
    a, b = resolve(read_grammar(path, None, SilentReporter())[0]).constructions["C"].members
    assert (a.type, a.optional, a.expressed, a.defined_in, a.place.line) == (
        "Y",
        False,
        None,
        "B",
        3,
    )
    assert (b.expressed, b.local, b.defined_in) == (0.9, 0.5, "A")
