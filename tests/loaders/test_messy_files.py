"""Every reader gives the same rows for a file as people save it as for the clean file."""

import dataclasses
import re
import unicodedata

import pytest

import gramkb
from gramkb.kb.ecg.definitions import Grammar
from gramkb.kb.errors import InputError
from gramkb.kb.reporting import SilentReporter
from gramkb.loaders.categorial import ccg_text
from gramkb.loaders.categorial.cll_lexicon import read_inventory, read_lexicon
from gramkb.loaders.categorial.tag_classes import read_tag_classes
from gramkb.loaders.cdg.subgrammars import read_conditions
from gramkb.loaders.corpus import CorpusOptions, CorpusReader
from gramkb.loaders.cxg import c2xg, cxg_text
from gramkb.loaders.cxg.catena_pairs import read_catena_pairs
from gramkb.loaders.domains.vectors import read_vectors
from gramkb.loaders.domains.word_classes import read_word_classes
from gramkb.loaders.ecg.context import read_context
from gramkb.loaders.ecg.frame_annotations import read_frame_annotations
from gramkb.loaders.ecg.parameters import add_parameters, file_cells
from gramkb.loaders.ecg.reading import read_grammar
from gramkb.loaders.exchange import grammar_json
from gramkb.loaders.files.paths import file_source
from gramkb.loaders.files.text import read_lines, read_text

WORDS = ["café", "NA", "null", "nan", "007", "#", "_", '"', "1/2"]


def corpus(path, notes):
    return list(CorpusReader(str(path), CorpusOptions(), notes))


def by_path(read):
    return lambda path, notes: read(str(path), None, notes)[:-1]


def lines(path, notes):
    return read_lines(file_source(path), None, notes)


def parameters(kind):
    def read(path, notes):
        grammar, problems = Grammar(), []
        add_parameters(grammar, kind, file_cells(kind, file_source(path), None, notes), problems)
        assert not problems
        return grammar.parameters

    return read


def conditions(path, notes):
    return read_conditions(str(path), None, notes)[0]


def script(path, notes):
    with gramkb.connect(":memory:", reporter=notes) as kb:
        words = saved(path.parent, "words.pos", "café/NOUN shut/VERB\n".encode())
        return kb.run(path, words=str(words))[-1].table.to_pylist()


def ecg(path, notes):
    grammar, problems, _ = read_grammar(path, None, notes)
    assert not problems
    return grammar


def per_word(row):
    return "".join(row.format(n=n, w=w, h=n - 1) + "\n" for n, w in enumerate(WORDS, 1))


GRM = 'schema Cafe\n  roles\n    name\n  constraints\n    name <-- "café"\n'
CORPORA = {
    "a.conllu": per_word("{n}\t{w}\t{w}\tNOUN\tNN\t_\t{h}\tdep\t_\t_") + "\n",
    "a.conll": per_word("{n}\t{w}\t{w}\tN\tNN\t_\t{h}\tdep\t_\t_") + "\n",
    "a.dp": per_word("{w}\tNN\t{h}") + "\n",
    "a.mrg": "(S\n" + per_word("  (NN {w})") + ")\n\n",
    "a.pos": " ".join(f"{word}/cd" for word in WORDS) + "\n\n",
}
READERS = {name: (corpus, text * 2) for name, text in CORPORA.items()} | {
    "a.txt": (corpus, "The café is shut.\n\nIt is NA or null.\n"),
    "a.cdg": (corpus, "1 café noun _ G=subj-2\n2 shuts verb _ G=root-2\n\n"),
    "ex.pl": (corpus, "ex([café,null,007]).\n\nex([nan,ran]).\n"),
    "a.cxg": (lambda p, n: cxg_text.read(lines(p, n), ""), '["café" NOUN] 3\n\n["null" ADP]\n'),
    "a.ccg": (lambda p, n: ccg_text.read(lines(p, n), "", n), ":- S, N\n\ncafé => N\nNA => S\\N\n"),
    "lex.pl": (by_path(read_lexicon), "lex(café, np, 2).\n\nlex(null, s\\np, 0.5).\n"),
    "inventory.txt": (by_path(read_inventory), "# café\nnp\n\ns\\np\n"),
    "a.vec": (by_path(read_vectors), "2 2\ncafé 0.5 1.5\nnull 0.25 2\n"),
    "a.sem": (parameters("semantics"), "Café Thing name 0.5\n\ndefault 0.25\n"),
    "a.grm": (ecg, GRM + "\nschema Bar\n"),
    "conditions.txt": (conditions, "a: form = 'café'\n\nb: form = 'NA'\n"),
    "a.gkq": (script, "-- a\nLOAD '${words}' AS c;\n\nFIND tokens IN c WHERE form = 'café';\n"),
    "a.json": (lambda p, n: grammar_json.read(file_source(p), None, n), None),
}  # fmt: skip
TABLES = {
    "classes.tsv": (by_path(read_word_classes), "word\tclass\n" + per_word("{w}\tc{n}")),
    "tags.tsv": (by_path(read_tag_classes), "tag\tclass\n" + per_word("{w}\tnoun")),
    "pairs.tsv": (by_path(read_catena_pairs), "left\tright\thead\n" + per_word("{w}\tN\tleft")),
    "lexicon.tsv": (by_path(read_lexicon), "word\tcategory\tcount\n" + per_word("{w}\tnp\t0.5")),
    "context.tsv": (by_path(read_context), "entity\ttype\tsalience\n" + per_word("{w}\tcup\t0.5")),
    "frames.tsv": (
        by_path(read_frame_annotations),
        "sentence_id\tframe\trole\tfiller\n" + per_word("{n}\tEat\teater\t{w}"),
    ),
    "locality.tsv": (
        parameters("locality"),
        "construction\tconstituent\texpressed\tlocal\nCafé\tnull\t0.5\t0.25\nNA\tb\t1\t0.5\n",
    ),
    "grammar.tsv": (
        lambda p, n: c2xg.read([file_source(p)], None, n)[0],
        "Chunk\tConstruction\tFrequency\n((1, 4), (1, 5))\t[ lex:café -- lex:null ]\t3.0\n",
    ),
}


def utf8(change):
    return lambda text: change(text).encode()


def delimited(mark, text):
    def cell(value):
        return '"' + value.replace('"', '""') + '"' if mark in value or '"' in value else value

    return "".join(mark.join(map(cell, row.split("\t"))) + "\n" for row in text.splitlines())


def decimal_commas(text):
    return re.sub(r"(?<=\d)\.(?=\d)", ",", text)


VARIANTS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "unmarked utf-16": lambda text: text.encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": utf8(lambda text: text.replace("\n", "\r\n")),
    "cr": utf8(lambda text: text.replace("\n", "\r")),
    "no last newline": utf8(lambda text: text.rstrip("\n")),
    "extra blank lines": utf8(lambda text: "\n\n" + text.replace("\n\n", "\n\n\n") + "\n\n"),
    "filled blank lines": utf8(lambda text: " \n" + text.replace("\n\n", "\n \t\n") + "  \n"),
    "decomposed": utf8(lambda text: unicodedata.normalize("NFD", text)),
}
TABLE_VARIANTS = {
    "commas": utf8(lambda text: delimited(",", text)),
    "semicolons": utf8(lambda text: delimited(";", text)),
    "decimal commas": utf8(lambda text: delimited(";", decimal_commas(text))),
    "quoted decimal commas": utf8(lambda text: delimited(",", decimal_commas(text))),
    "upper-case header": utf8(lambda text: re.sub(".*", lambda m: m[0].upper(), text, count=1)),
    "title": utf8(lambda text: "My table, second draft\n\n" + delimited(";", text)),
    "empty rows": utf8(lambda text: delimited(";", text).replace("\n", "\n;;\n")),
}


def content(value):
    """What was read, without where it was read."""
    if dataclasses.is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    elif hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, dict):
        return {k: content(v) for k, v in value.items() if k not in ("source", "line", "place")}
    if isinstance(value, list | tuple):
        return [content(item) for item in value]
    return value.tolist() if hasattr(value, "tolist") else value


def saved(folder, name, data):
    folder.mkdir(exist_ok=True)
    (folder / name).write_bytes(data)
    return folder / name


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    folder = tmp_path_factory.mktemp("json")
    with gramkb.connect(":memory:") as kb:
        kb.load(saved(folder, "g.cxg", '["café" NOUN]\n'.encode()), name="g")
        kb.export("g", folder / "g.json")
    return (folder / "g.json").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", READERS | TABLES)
def test_variants_give_the_same_rows(tmp_path, exported, name):
    read, text = (READERS | TABLES)[name]
    text = text or exported
    clean = content(read(saved(tmp_path, name, text.encode()), SilentReporter()))
    assert "afé" in str(clean) or clean == [[{"text": "np"}, {"text": "s\\np"}]]
    variants = VARIANTS | (TABLE_VARIANTS if name in TABLES else {})
    if name in ("a.vec", "a.sem"):
        variants["decimal commas"] = utf8(decimal_commas)
    for variant, change in variants.items():
        path, notes = saved(tmp_path / "мои 文件 [1]", name.upper(), change(text)), SilentReporter()
        assert content(read(path, notes)) == clean, variant
        guesses = sum("not UTF-8" in note for note in notes.notes)
        assert guesses == (variant == "windows-1252"), variant


@pytest.mark.parametrize("variant", VARIANTS)
def test_an_ecg_grammar_of_several_files(tmp_path, variant):
    files = {
        "A.GRM": "package p\n\n" + GRM + "\ngeneral construction Noun\n",
        "A.TOKENS": 'café :: Noun :: self.m.name <-- "café"\n\n',
        "A.ECGMORPH": "cafés café Plural\n\n",
        "A.MORPH": 'Constructional\n\nPlural :: self.number, "é" :: Noun\n',
        "A.ONT": "(type entity)\n(type drink sub entity)\n\n",
        "A.PREFS": "IMPORT_PATHS ::==\n  .\n;\n\nPACKAGE_NAME = p\nONTOLOGY_PATHS = A.ONT\n"
        "TOKEN_PATH = A.TOKENS\nMORPHOLOGY_PATH = A.ECGMORPH\nTABLE_PATH = A.MORPH\n",
    }
    for name, text in files.items():
        saved(tmp_path / "clean", name, text.encode())
        saved(tmp_path / "мои 文件", name, VARIANTS[variant](text))
    clean, messy = (ecg(tmp_path / f / "A.PREFS", SilentReporter()) for f in ("clean", "мои 文件"))
    assert [form[0] for form in clean.word_forms] == ["cafés"]
    assert content(messy) == content(clean)


@pytest.mark.parametrize("name", CORPORA)
def test_words_stay_words(write, name):
    assert list(corpus(write(name, CORPORA[name]), SilentReporter())[0].forms) == WORDS


@pytest.mark.parametrize(
    ("table", "formalism"),
    [("word;class\ncat;pet\n", "domains"), ("word;category;count\nran;s\\np;0,5\n", "cll")],
)
def test_load_recognises_a_table_below_a_title(kb, write, table, formalism):
    loaded = kb.load(write("a.csv", "My words\n;;\n" + table), name="t").table.to_pylist()
    assert [(row["formalism"], row["size"]) for row in loaded] == [(formalism, 1)]


SHORT = {
    "cp1251": ["Кот спит.", "да нет", "Мама мыла раму.", "word,class\nкот,зверь\nдом,место"],
    "koi8_r": ["Мама мыла раму.", "кот спит дома"],
    "cp1253": ["Η γάτα κοιμάται."],
    "cp1255": ["שלום עולם"],
    "gbk": ["你好", "我喜欢学习。", "word,class\n猫,动物\n北京,地方", "小 猫 睡觉"],
    "cp949": ["안녕하세요", "고양이가 잔다.", "word,class\n고양이,동물\n서울,장소"],
    "cp932": ["猫が寝ている。"],
    "big5": ["我們喜歡學習。"],
    "cp1252": ["été", "à", "Größe", "ação", "“Oui…”", "þú ert góð", "« déjà »", "hääyö", "½ °C"],
}


@pytest.mark.parametrize(("encoding", "text"), [(e, t) for e, ts in SHORT.items() for t in ts])
def test_short_files_in_old_code_pages(tmp_path, encoding, text):
    path, notes = saved(tmp_path, "a.txt", f"{text}\n".encode(encoding)), SilentReporter()
    assert read_text(path, None, notes) == read_text(path, encoding, notes) == f"{text}\n"
    assert ["not UTF-8" in note for note in notes.notes] == [True]


@pytest.mark.parametrize("text", ["Кот спит дома.", "我喜欢学习。", "고양이가 잔다.", "été déjà"])
def test_one_stray_byte_does_not_unseat_utf8(tmp_path, text):
    path = saved(tmp_path, "a.txt", text.encode() + b" \x96\n")
    assert read_text(path, None, SilentReporter()).startswith(text)


def test_a_scripts_encoding_can_be_given(tmp_path, cli):
    words = saved(tmp_path, "œ.pos", b"owls/NOUN hunt/VERB\n")
    path = saved(tmp_path, "a.gkq", f"LOAD '{words}' AS c;".encode("iso8859-15"))
    assert cli("run", path)[0] == 1
    assert cli("run", path, "--encoding", "iso8859-15")[0] == 0


def test_an_ambiguous_frequency_is_refused(write):
    path = write("a.csv", "word;category;count\ncat;np;0,125\ndog;np;1,250\n")
    with pytest.raises(InputError, match=r"line 3.*1250 or 1\.250"):
        read_lexicon(str(path), None, SilentReporter())


def test_a_column_that_is_not_read_is_named(write):
    path, notes = (
        write("a.csv", "entity,type,role,salience\nmum,mother,speaker,1\n"),
        SilentReporter(),
    )
    read_context(str(path), None, notes)
    assert ["not 'role'" in note for note in notes.notes] == [True]


def test_mended_conllu_gets_a_note(data):
    noted = {}
    for path in (data / "conllu-cases").rglob("*.conllu"):
        notes = SilentReporter()
        try:
            sentences = corpus(path, notes)
        except InputError as error:
            assert error.line and path.parent.name != "valid"
            continue
        assert all(r == r.strip() for s in sentences for r in s.deprels or () if r)
        if notes.notes:
            noted[path.stem] = int(re.search(r"line (\d+)", notes.notes[0])[1])
    assert noted == {
        "columns-format-minimal": 3,
        "misplaced-comment-end": 12,
        "mwt-nonempty-field": 6,
        "trailing-tab": 4,
    }
