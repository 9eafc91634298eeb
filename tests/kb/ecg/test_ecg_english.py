"""builtin:english against chapter 6 of Bryant (2008). The other sentences are model-written."""

import pytest

import gramkb

EVENT, VERB, SUBJECT = "eventType", "profiledProcess", "profiledParticipant"
TOPIC, SPEECH_ACT = "discourseSegment.topic", "discourseSegment.speechAct"
HE, SHE = "@maleAnimate", "@femaleAnimate"


@pytest.fixture(scope="module")
def english(tmp_path_factory):
    with gramkb.connect(tmp_path_factory.mktemp("english") / "kb.duckdb") as kb:
        kb.query("LOAD 'builtin:english' AS english")
        yield kb


def analyses(kb, sentence):
    return list(kb.query(f"PARSE '{sentence}' USING english WITH output = rows"))


class Semspec:
    """The best analysis's bindings, read through co-indexation."""

    def __init__(self, kb, sentence):
        best = analyses(kb, sentence)[0]
        self.bindings = best["bindings"]
        self.constructions = {name for name, _, _ in best["constructions"]}

    def filler(self, path):
        reached = "m"
        for role in path.split("."):
            reached = f"{reached}.{role}"
            reached = self.bindings[reached][2] or reached
        return reached

    def says(self, path):
        """An atom, a referent's category, or a schema's name."""
        filler = self.filler(path)
        kind, value, _ = self.bindings.get(f"{filler}.ontological-category", self.bindings[filler])
        return (value or kind).strip('"')


def scene(prefix, **roles):
    return {f"{prefix}.{role.replace('__', '.')}": filler for role, filler in roles.items()}


HITTING = {EVENT: "CauseEffectAction", VERB: "ForcefulMotionAction", f"{VERB}.x-net": "@hit"}
TABLE_HIT = (
    HITTING
    | scene(EVENT, affected="@table", process1__actedUpon="@table")
    | scene(VERB, process2="EffectorMotionPath", process2__target="@table")
)
BY_HAMMER = scene(EVENT, process1__instrument="@hammer") | scene(VERB, process2__effector="@hammer")
BY_HIM = scene(EVENT, causer=HE, protagonist=HE, process1__actor=HE) | scene(VERB, protagonist=HE)
ONE_FORCE = [(f"{EVENT}.process1", f"{VERB}.process1")]
BOX_HIT = scene(f"{EVENT}.event", eventType__causer=HE, eventType__affected="@box")
TRANSFER = {SUBJECT: SHE, EVENT: "ObjectTransfer"} | scene(
    EVENT,
    giver=SHE,
    getter=HE,
    theme="@cookie",
    process1="ReleaseHold",
    process2="EstablishHold",
    process1__actedUpon="@cookie",
    process2__actedUpon="@cookie",
)

# By figure: the sentence, its construction, its fillers, and the roles that it co-indexes.
FIGURES = {
    "6.4": (
        "he walked into the house",
        "ActiveMotionPath",
        {EVENT: "MotionAlongAPath", f"{EVENT}.x-net": "@walk", SPEECH_ACT: "Declarative"}
        | scene(EVENT, mover=HE, spg__trajector=HE, spg__landmark="@house"),
        [
            (EVENT, VERB),
            (SUBJECT, f"{EVENT}.mover"),
            (f"{EVENT}.spg.goal", f"{EVENT}.spg.container.interior"),
        ],
    ),
    "6.7": (
        "he hit the table",
        "ActiveTransitiveProfiledCauser",
        TABLE_HIT | BY_HIM,
        [*ONE_FORCE, (SUBJECT, f"{EVENT}.causer"), (TOPIC, SUBJECT)],
    ),
    "6.8": (
        "the hammer hit the table",
        "ActiveTransitiveProfiledInstrument",
        TABLE_HIT | BY_HAMMER,
        [*ONE_FORCE, (SUBJECT, f"{EVENT}.process1.instrument")],
    ),
    "6.10": (
        "the table was hit by the hammer",
        "PassiveCEAInstrumentByPhr",
        TABLE_HIT | BY_HAMMER,
        [*ONE_FORCE, (SUBJECT, f"{EVENT}.affected")],
    ),
    "6.13": (
        "which table did he hit",
        "Fronted-WH-Question",
        TABLE_HIT | BY_HIM | {SPEECH_ACT: "WH-Question", SUBJECT: HE},
        [(TOPIC, f"{EVENT}.process1.actedUpon")],
    ),
    "6.15": (
        "he wanted to hit the box",
        "SubjectControl",
        BOX_HIT | {EVENT: "ControlVerbProcess"},
        [(SUBJECT, f"{EVENT}.protagonist"), (SUBJECT, f"{EVENT}.event.{SUBJECT}")],
    ),
    "6.17": (
        "she wanted him to hit the box",
        "ObjectControl",
        BOX_HIT | {SUBJECT: SHE, f"{EVENT}.event.{SUBJECT}": HE},
        [(SUBJECT, f"{EVENT}.protagonist")],
    ),
    "6.20": ("she gave him a cookie", "CentralActiveDitransitive", TRANSFER, [(EVENT, VERB)]),
    "6.22": (
        "she threw him a cookie",
        "ActiveDitransitiveCauseMotion",
        TRANSFER
        | {VERB: "CauseMotionPathAction"}
        | scene(VERB, causer=SHE, affected="@cookie", process2__spg__goal=HE)
        | scene(VERB, process2__mover="@cookie"),
        ONE_FORCE,
    ),
    "6.24": (
        "she baked him a cookie",
        "ActiveCreationDitransitive",
        TRANSFER
        | {VERB: "CreationAction", "intention.actor": SHE}
        | scene(VERB, creator=SHE, createdThing="@cookie"),
        [("intention.intendedAct", EVENT)],
    ),
}


@pytest.mark.parametrize("figure", FIGURES)
def test_the_chapters_semspecs(english, figure):
    sentence, construction, fillers, coindexed = FIGURES[figure]
    semspec = Semspec(english, sentence)
    assert construction in semspec.constructions
    assert {path: semspec.says(path) for path in fillers} == fillers
    assert [(a, b) for a, b in coindexed if semspec.filler(a) != semspec.filler(b)] == []
    assert len(analyses(english, sentence)) == 1
    typed = sentence.capitalize() + ("?" if sentence.startswith("which") else ".")
    assert Semspec(english, typed).bindings == semspec.bindings


def test_a_raised_subject_has_no_role_in_the_seeming(english):
    semspec = Semspec(english, "he seemed to hit the table")
    assert semspec.filler(f"{EVENT}.event.{EVENT}.causer") == semspec.filler(SUBJECT)
    assert semspec.bindings.get(f"m.{EVENT}.protagonist", [None] * 3)[2] is None


def test_a_profiled_instrument_is_not_the_causer(english):
    semspec = Semspec(english, "the hammer hit the table")
    assert semspec.filler(f"{EVENT}.causer") != semspec.filler(SUBJECT)


INNER = f"{EVENT}.event.{EVENT}"
COMBINATIONS = [
    ("he gave her a hammer", f"{EVENT}.getter", SHE),
    ("Did she bake him a cake?", SPEECH_ACT, "YN-Question"),
    ("was the box hit by her", f"{EVENT}.causer", SHE),
    ("the table was hit", f"{EVENT}.affected", "@table"),
    ("What did she throw him?", f"{EVENT}.theme", "@inanimate"),
    ("which cookie did she want him to bake", f"{INNER}.createdThing", "@cookie"),
    ("which boy did she want to walk", TOPIC, "@boy"),
    ("which house did he walk into", f"{EVENT}.spg.landmark", "@house"),
    ("which hammer was the table hit by", f"{EVENT}.process1.instrument", "@hammer"),
    ("Who hit the table?", SPEECH_ACT, "WH-Question"),
    ("How far did he walk?", f"{EVENT}.spg.distance", "questioned"),
    ("how much did he give her", f"{EVENT}.theme.givenness", "questioned"),
    ("I want him to go to the store", f"{INNER}.mover", HE),
    ("She wants him to hit the ball", f"{INNER}.affected", "@ball"),
    ("he wanted to be hit by her", f"{INNER}.affected", HE),
    ("the hammer seemed to hit the table", f"{INNER}.process1.instrument", "@hammer"),
    ("she seemed to want to give him a book", f"{INNER}.event.{EVENT}.giver", SHE),
    ("did she seem to want him to try to throw her the ball", f"{INNER}.protagonist", SHE),
    ("he was persuaded by her to run", f"{INNER}.mover", HE),
    ("he was given a cookie by her", f"{EVENT}.giver", SHE),
    ("he was thrown a cookie", f"{EVENT}.getter", HE),
    ("he was promised a book by her", f"{EVENT}.giver", SHE),
    ("the table was hit with the hammer", f"{EVENT}.process1.instrument", "@hammer"),
    ("a cookie was given to him", f"{EVENT}.theme", "@cookie"),
    ("the cookies were baked by the girls", f"{EVENT}.creator", "@girl"),
    ("the ball was thrown into the box by him", f"{EVENT}.causer", HE),
    ("she gave an apple to the old man", f"{EVENT}.getter", "@man"),
    ("Eve slid the big red block into the room", f"{EVENT}.affected.color", "red"),
    ("the box slid out of the room", f"{EVENT}.spg.source", "@room"),
    ("they ran from the house to the park", f"{EVENT}.spg.source", "@house"),
    ("he struck the nail with her hammer", f"{EVENT}.process1.instrument", "@hammer"),
    ("Dogs do not like cats.", "polarity", "negative"),
    ("the table will have been hit", "modality", "will"),
    ("I am walking", "temporalSetting", "Present"),
    ("the table is being hit", f"{EVENT}.affected", "@table"),
]


@pytest.mark.parametrize(("sentence", "path", "filler"), COMBINATIONS)
def test_new_combinations(english, sentence, path, filler):
    assert Semspec(english, sentence).says(path) == filler


DITRANSITIVES = """gave handed tossed kicked brought took promised owed denied refused bequeathed
    willed made wrote won stole permitted allowed"""


@pytest.mark.parametrize("verb", DITRANSITIVES.split())
def test_every_sense_of_the_ditransitive_is_a_transfer(english, verb):
    semspec = Semspec(english, f"He {verb} me a book")
    roles = [semspec.says(f"{EVENT}.{role}") for role in ("giver", "getter", "theme")]
    assert roles == [HE, "@speaker", "@book"]
    assert (semspec.filler(EVENT) == semspec.filler(VERB)) == (verb in ("gave", "handed"))


ILL_FORMED = {
    "case": """him hit the table; her gave him a cookie; she gave he a cookie; he hit she;
        the table was hit by he; she wanted he to hit the box; did him hit the table;
        whom hit the table; he walked to she""",
    "agreement": """he want to hit the box; they wants to hit the box; I walks; he are walking;
        the tables was hit; the table were hit; does they walk; do he walk; he hit a tables;
        he hit these table; she gave him a apple; she baked an cookie""",
    "verb form": """he given her a cookie; did he gave her a cookie; he wanted to gave her a cookie;
        he wanted hit the box; he was gave a cookie; the ball thrown by him; did he be hit;
        he will walks; he has gave her a cookie; he to walk; he can will walk; he walking""",
    "valence": """he hit; she gave him; he walked the table; he hit her the table;
        she seemed him to hit the box; she tried him to hit the box; she persuaded to hit the box;
        the table was hit the box; he was walked; he did the table; he seemed; he hit table""",
    "order": """hit he the table; he the table hit; he hit table the; she gave a cookie him;
        he walked the house into; walked he into the house; he not walked; he . walked""",
    "questions": """which table did he hit the box; which table he hit; which table did he walk;
        did he hit; he hit which table; did he hit what; the table did he hit;
        how far did he hit""",
    "meaning": "the hammer wanted to hit the table; the table baked him a cookie",
}


@pytest.mark.parametrize("fault", ILL_FORMED)
def test_ill_formed_sentences_are_rejected(english, fault):
    sentences = [sentence.strip() for sentence in ILL_FORMED[fault].split(";")]
    assert {word for sentence in sentences for word in sentence.split()} <= words(english)
    assert [sentence for sentence in sentences if analyses(english, sentence)] == []


def test_the_failure_of_the_longest_reading_is_named_first(english, caplog):
    # A passive with an agent fails here too, later in the search and over fewer words.
    assert analyses(english, "the tables was hit by the hammer") == []
    assert caplog.text.index("features.number") < caplog.text.index("@hammer")


def test_a_third_person_pronoun_is_neither_speaker_nor_addressee(english, write):
    rows = "al,man speaker,1\nbo,woman addressee,1\ncy,boy,0.2\ndi,woman,0.2\n"
    scene = str(write("scene.csv", "entity,type,salience\n" + rows))
    for text, meant in (("he hit her", ["cy", "di"]), ("I hit you", ["al", "bo"])):
        referents = english.parse(text, "english", context=scene).rows()[0]["referents"]
        assert [one["candidates"] for one in referents] == [[[name, 1]] for name in meant]


def words(kb):
    forms = kb.sql("SELECT form FROM word_forms")
    return {word for row in forms for word in row["form"].split("_")} | {"by", "not"}


def test_an_unknown_word_is_a_name_when_asked(english):
    statement = "PARSE 'she gave Zorp a cookie' USING english"
    assert list(english.query(statement)) == []
    (analysis,) = english.query(f"{statement} WITH unknown_words = true")
    assert ["UnknownName", 2, 3] in analysis["constructions"]


def test_a_bundled_grammar_keeps_its_name_by_default(kb):
    assert [row["grammar"] for row in kb.load("builtin:english")] == ["english"]


def test_it_has_at_least_150_lemmas(english):
    assert len(english.sql("SELECT DISTINCT lemma FROM lexical_tokens")) >= 150


def test_a_bundled_name_serves_for_check_and_diff(english):
    assert list(english.check("builtin:english")) == []
    assert list(english.query("DIFF english, 'builtin:english'")) == []


def test_an_unknown_name_lists_the_bundled_grammars(kb):
    with pytest.raises(gramkb.Error, match=r"There are: .*builtin:english"):
        kb.query("LOAD 'builtin:../sources.py' AS other")
