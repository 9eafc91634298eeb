"""Reading ECG's files, and writing a grammar back as one text."""

import random
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gramkb.kb.ecg.definitions import (
    BLOCKS,
    Constraint,
    Definition,
    Grammar,
    Inflection,
    Member,
    OntologyType,
    Place,
    Token,
    WordForm,
)
from gramkb.kb.errors import InputError
from gramkb.kb.reporting import Reporter
from gramkb.loaders.ecg.ontology import BUILT_IN
from gramkb.loaders.ecg.reading import MAX_INCLUDE_DEPTH, read_grammar
from gramkb.loaders.ecg.writing import write_grammar

FILES = {
    "g.prefs": """\
IMPORT_PATHS ::==
  ./mine
  ./core
;
PACKAGE_NAME ::==
  nouns
;
ONTOLOGY_PATHS ::==
  core/a.ont
;
TOKEN_PATH ::==
  core/a.tokens
;
MORPHOLOGY_PATH ::==
  core/a.ecgmorph
;
TABLE_PATH = core/a.morph
BEAM_SIZE = 40
//BEAM_SIZE = 5
BEAM_SIZE=10
""",
    "mine/a.grm": "package things\nschema Thing roles kind: @abstract\n",
    "core/a.grm": """\
package nouns
import things
abstract construction Noun
  constructional: Features
    constituents
      optional a: Noun [.3]
      extraposed b: Noun
      c: Noun [1.0, .9]
  form constraints a meets b
  meaning: Thing
    evokes Thing as other
    constraints
      ignore SELF.m.kind <-> other.kind
      other.kind <= @box
""",
    "core/b.grm": "Schema Features\npackage things\nschema Hidden\npackage unused\nschema Unused\n",
    "core/a.ont": "DEFS:\n(type box sub abstract) /* (type no)\n*/ (type abstract) // so\nINSTS:\n",
    "core/a.tokens": '# nouns\nbox :: Noun :: self.m.kind <-- @box :: x <-- "a::b"\n',
    "core/a.ecgmorph": "boxes box Third/Plural box Plural,Third\ncats cat Plural\na_b a_b Plural\n",
    "core/a.morph": """\
Constructional
Plural,Third :: self.number, "1, 2" :: Ignored
Meaning
Plural,Third :: self.m.kind, @abstract :: Old
Plural,Third :: , :: Noun, Other
""",
}


def read(path):
    grammar, problems, _ = read_grammar(path, None, Reporter())
    return grammar, [(p.severity, *p.place, p.message) for p in problems]


@pytest.fixture
def project(write, tmp_path):
    """Write FILES, with changes, and give the prefs file."""

    def written(changes=()):
        for name, text in (FILES | dict(changes)).items():
            write(name, text)
        return tmp_path / "g.prefs"

    return written


def placeless(grammar):
    def bare(item):
        return item._replace(place=Place())

    def definitions(table):
        return {
            name: replace(
                d,
                place=Place(),
                members=tuple(map(bare, d.members)),
                constraints=tuple(map(bare, d.constraints)),
            )
            for name, d in table.items()
        }

    return replace(
        grammar,
        schemas=definitions(grammar.schemas),
        constructions=definitions(grammar.constructions),
        ontology={name: bare(item) for name, item in grammar.ontology.items()},
        tokens=list(map(bare, grammar.tokens)),
        inflections={key: bare(item) for key, item in grammar.inflections.items()},
    )


def assert_round_trip(grammar, write):
    again, problems = read(write("export/all.grm", "".join(write_grammar(grammar))))
    assert problems == []
    assert placeless(again) == placeless(grammar)


def test_a_construction_is_read_with_its_places(project):
    noun = read(project())[0].constructions["Noun"]
    assert (noun.general, noun.package, noun.place) == (True, "nouns", ("core/a.grm", 3))
    assert noun.block_types == {"constructional": "Features", "meaning": "Thing"}
    assert [(*member[:7], member.place.line) for member in noun.members] == [
        ("constituent", "a", "Noun", True, False, 0.3, None, 6),
        ("constituent", "b", "Noun", False, True, None, None, 7),
        ("constituent", "c", "Noun", False, False, 1.0, 0.9, 8),
        ("evoked", "other", "Thing", False, False, None, None, 11),
    ]
    assert [constraint[:6] for constraint in noun.constraints] == [
        ("form", "a", "meets", "b", False, "Noun"),
        ("meaning", "self.m.kind", "<-->", "other.kind", True, "Noun"),
        ("meaning", "other.kind", "<=", "@box", False, "Noun"),
    ]


def test_prefs_choose_packages_and_earlier_paths_hide_later_ones(project):
    grammar, problems, inputs = read_grammar(project(), None, Reporter())
    assert {d.name: d.package for d in grammar.schemas.values()} == {
        "Thing": "things",
        "Features": "nouns",
    }
    assert (problems, grammar.settings, len(inputs)) == ([], {"BEAM_SIZE": "10"}, len(FILES))


def test_a_folder_gives_all_packages_and_the_lexicon(project):
    grammar = placeless(read(project().parent / "core")[0])
    assert set(grammar.schemas) == {"Features", "Hidden", "Unused"}
    assert set(grammar.ontology) == {*BUILT_IN, "@box", "@abstract"}
    assert grammar.tokens == [Token("box", "Noun", (("self.m.kind", "@box"), ("x", '"a::b"')))]
    assert grammar.word_forms == [("boxes", "box", "Plural,Third"), ("a_b", "a_b", "Plural")]
    assert list(grammar.inflections.values()) == [
        Inflection("Plural,Third", (("self.number", '"1, 2"'),), (), ("Noun", "Other"))
    ]


def test_the_faults_of_all_files_come_at_once(project):
    changes = {
        "g.prefs": FILES["g.prefs"] + "include gone.prefs\nEXAMPLES ::==\n",
        "mine/a.grm": "package things\nimport thing\nschema Features\nschema A roles form\n",
        "core/a.ont": "(type a sub b)\n(type c\n(type a)\n",
        "core/a.tokens": "box Noun\nbox :: Noun :: x <- y\n",
        "core/a.ecgmorph": "\nboxes box\n",
        "core/a.morph": "Meaning\nPlural :: x :: Noun\n",
    }
    expected = [
        ("error", "core/a.ecgmorph", 2, "pairs of lemma and tags"),
        ("error", "core/a.morph", 2, "expected key ::"),
        ("error", "core/a.ont", 2, "'(type c'"),
        ("warning", "core/a.ont", 3, "replacing core/a.ont, line 1, which put it under @b"),
        ("error", "core/a.tokens", 1, "expected lemma ::"),
        ("error", "core/a.tokens", 2, "'x <- y'"),
        ("error", "core/b.grm", 1, "two schemas called Features; the other is at mine/a.grm"),
        ("error", "g.prefs", 21, "gone.prefs: there is no such file"),
        ("error", "g.prefs", 22, "EXAMPLES is not closed"),
        ("warning", "mine/a.grm", 2, "Did you mean things?"),
        ("error", "mine/a.grm", 4, "the keyword 'form'"),
    ]
    grammar, problems = read(project(changes))
    assert [problem[:3] for problem in problems] == [fault[:3] for fault in expected]
    for problem, fault in zip(problems, expected, strict=True):
        assert fault[3] in problem[3]
    assert "A" in grammar.schemas


def test_a_definition_keeps_its_well_formed_lines(write):
    text = 'schema A\n roles\n  a\n  b: $\n  c\n constraints\n  a <-- "x\n  a <--> c\nschema B'
    grammar, problems = read(write("a.grm", text))
    assert [line for _, _, line, _ in problems] == [4, 7]
    assert [member.name for member in grammar.schemas["A"].members] == ["a", "c"]
    assert (len(grammar.schemas["A"].constraints), list(grammar.schemas)) == (1, ["A", "B"])


def test_a_misspelt_heading_is_one_fault(write):
    text = "schema A\n roles a b\n constrains\n" + "  a <--> b\n" * 30
    assert len(read(write("a.grm", text))[1]) == 1


def test_a_probability_above_one_is_refused(write):
    _, problems = read(write("a.grm", "construction A constructional constituents a: A [1.5]"))
    assert problems == [("error", "a.grm", 1, "the probabilities of a must lie between 0 and 1")]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("", []),
        ("SCHEMA A SUBCASE B, C ROLES CONSTRAINTS", ["A"]),
        ("feature schema A roles feature\nsemantic schema B", ["A", "B"]),
        ("construction A constructional constituents form meaning", ["A"]),
        ("schema schema-1 roles formal mapping as_if constraints a.form # @general", ["schema-1"]),
        ("map M roles a situation S schema A", ["A"]),
        ('schema A /* schema B */ constraints a <-- "// \\" /*" // schema C', ["A"]),
        ("/*@author someone */ schema A construction A", ["A", "A"]),
    ],
)
def test_tolerated_oddities(write, text, names):
    grammar, problems = read(write("a.grm", text))
    assert (problems, [*grammar.schemas, *grammar.constructions]) == ([], names)


def test_an_open_comment_and_a_misspelt_section_are_warned_of(write):
    grammar, problems = read(write("a.grm", "/*@token a :: B */\nschema A\n/* schema B"))
    assert list(grammar.schemas) == ["A"]
    assert [problem[:3] for problem in problems] == [("warning", "a.grm", n) for n in (1, 3)]


def test_a_fault_in_a_section_has_its_line_in_the_file(write):
    _, problems = read(write("a.grm", "schema A\n/*@tokens\n\nbox\n*/"))
    assert [problem[:3] for problem in problems] == [("error", "a.grm", 4)]


def test_included_prefs_keep_their_own_folder(project, write):
    project()
    grammar, problems = read(write("sub/more.prefs", "include ../g.prefs\nBEAM_SIZE = 7"))
    assert (problems, grammar.settings) == ([], {"BEAM_SIZE": "7"})
    assert grammar.constructions["Noun"].place.source == "../core/a.grm"


def test_includes_are_bounded(project, write):
    _, problems = read(project({"g.prefs": FILES["g.prefs"] + "include g.prefs"}))
    assert problems == [("error", "g.prefs", 21, "g.prefs includes itself")]
    chain = [write(f"{n}.prefs", f"include {n + 1}.prefs\n" * 2) for n in range(30)]
    messages = {message for *_, message in read(chain[0])[1]}
    assert f"includes are nested more than {MAX_INCLUDE_DEPTH} deep" in messages


def test_a_path_without_a_grammar_is_an_error(write, tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read(tmp_path / "gone.grm")
    with pytest.raises(InputError, match=r"no \.grm file"):
        read(write("notes/a.txt", "words").parent)


def test_damaged_files_give_only_problems(project):
    chance = random.Random(0)
    pieces = [*'"()[]:;,.@#\n\\0', "/*", "*/", "::", "::==", "schema ", "<--", "/*@tokens ", "é"]
    faults = 0
    for _ in range(200):
        name = chance.choice(["core/a.grm"] * 4 + [n for n in FILES if n != "g.prefs"])
        text = FILES[name]
        for _ in range(chance.randint(1, 4)):
            at = chance.randint(0, len(text))
            text = text[:at] + chance.choice(pieces) + text[at + chance.randint(0, 9) :]
        for _, source, line, _ in read(project({name: text}))[1]:
            assert 1 <= line <= (FILES | {name: text})[source].count("\n") + 1
            faults += 1
    assert faults > 100


@given(st.lists(st.sampled_from(FILES["g.prefs"].split()) | st.text("a;=:\n\0*[", max_size=4)))
def test_any_prefs_text_gives_only_problems(project, words):
    _, problems = read(project({"g.prefs": "\n".join(words).replace("\n::==", " ::==")}))
    assert all(source == "g.prefs" and line >= 1 for _, source, line, _ in problems)


def tuples(items):
    return st.lists(items, max_size=3).map(tuple)


NAMES = st.sampled_from(["a", "B-2", "_c", "é", "feature", "forms", "sub", "type"])
PATHS = st.lists(NAMES, min_size=1, max_size=3).map(".".join)
ONTOLOGY_NAMES = st.sampled_from(["@a", "@abstract", "@3.d", "@sub", "@Set"])
TYPES = NAMES | ONTOLOGY_NAMES
ATOMS = st.lists(st.sampled_from([*"a*/ ,:#", "::", '\\"', "\\/", "*/", "*\\/"]), max_size=5)
VALUES = TYPES | ATOMS.map(lambda parts: f'"{"".join(parts)}"')
ASSIGNMENTS = tuples(st.tuples(PATHS, VALUES))
KEYS = st.sampled_from(["Plural", "Past,Third"])
WORDS = st.sampled_from(["box", "'s", "*/", "a_b", "+", '"'])


@st.composite
def definitions(draw, kind):
    name, is_schema = draw(NAMES), kind == "schema"
    members = []
    for _ in range(0 if is_schema else draw(st.integers(0, 2))):
        flags = draw(st.sampled_from([(False, False), (True, False), (False, True)]))
        numbers = draw(st.lists(st.floats(0, 1), max_size=2))
        members.append(Member("constituent", draw(NAMES), draw(NAMES), *flags, *numbers))
    members += [Member("evoked", n, draw(TYPES)) for n in draw(tuples(NAMES))]
    members += [Member("role", n, draw(st.none() | TYPES)) for n in draw(tuples(NAMES))]
    sides = st.tuples(PATHS, st.sampled_from(["<-->", "before", "meets"]), PATHS) | st.tuples(
        PATHS, st.sampled_from(["<--", "<=", "#"]), VALUES
    )
    constraints = tuple(
        Constraint(block, *parts, draw(st.booleans()), name)
        for block in (["meaning"] if is_schema else BLOCKS)
        for parts in draw(tuples(sides))
    )
    return Definition(
        kind,
        name,
        draw(tuples(NAMES)),
        not is_schema and draw(st.booleans()),
        {} if is_schema else draw(st.dictionaries(st.sampled_from(BLOCKS), TYPES)),
        tuple(member._replace(defined_in=name) for member in members),
        constraints,
        draw(st.sampled_from(["global", "p", "q-r"])),
    )


@st.composite
def grammars(draw):
    tokens = draw(tuples(st.builds(Token, WORDS, NAMES, ASSIGNMENTS, st.just(Place()))))
    types = draw(tuples(st.tuples(ONTOLOGY_NAMES, tuples(ONTOLOGY_NAMES))))
    rows = draw(tuples(st.tuples(KEYS, ASSIGNMENTS, ASSIGNMENTS, tuples(NAMES))))
    return Grammar(
        {d.name: d for d in draw(tuples(definitions("schema")))},
        {d.name: d for d in draw(tuples(definitions("construction")))},
        BUILT_IN | {name: OntologyType(name, parents) for name, parents in types},
        list(tokens),
        sorted({WordForm(draw(WORDS), token.lemma, draw(KEYS)) for token in tokens}),
        {row[0]: Inflection(*row) for row in rows},
        draw(st.dictionaries(st.sampled_from(["BEAM_SIZE", "ROBUST"]), WORDS)),
    )


@given(grammars())
def test_what_is_written_reads_back(write, grammar):
    assert_round_trip(grammar, write)


@pytest.mark.parametrize(
    ("prefs", "counts"),
    [
        ("icsi/compRobots", (166, 384)),
        ("icsi/core", (153, 291)),
        ("icsi/base_old", (176, 534)),
        ("old-core/core", (168, 402)),
    ],
)
def test_published_grammars(data, write, prefs, counts):
    grammar, problems = read(data / "ecg" / f"{prefs}.prefs")
    assert (len(grammar.schemas), len(grammar.constructions)) == counts
    assert {severity for severity, *_ in problems} <= {"warning"}
    assert_round_trip(grammar, write)


def test_hesperian_has_two_schemas_called_concessive(data):
    _, problems = read(data / "ecg/icsi/hesperian.prefs")
    assert any("two schemas called Concessive" in message for *_, message in problems)
