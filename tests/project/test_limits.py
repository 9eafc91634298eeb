"""The stated limits. Run as a script, this file tries them all under a cap on memory and CPU."""

import bz2
import gzip
import json
import lzma
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import gramkb
from gramkb.kb.categorial import categories
from gramkb.kb.cdg.annotations import LONGEST_ANNOTATION
from gramkb.kb.corpus.sentence import MOST_WORDS
from gramkb.kb.corpus.trees import DEEPEST_TREE
from gramkb.kb.patterns import model, steps
from gramkb.kb.store import clauses
from gramkb.loaders.corpora import penn
from gramkb.loaders.ecg.reading import MAX_INCLUDE_DEPTH
from gramkb.loaders.exchange import grammar_json
from gramkb.loaders.files import source, text
from gramkb.queries.language import parser

pytestmark = pytest.mark.slow

WORDS = [("the", "DET", "DT"), ("dog", "NOUN", "NN"), ("saw", "VERB", "VBD")]
WORDS += [("a", "DET", "DT"), ("cat", "NOUN", "NN")]
LONG = " ".join(form for form, _, _ in WORDS * 1000)
GRAMMARS = ("cxg", "constituents", "cdg", "ccg", "cll", "ecg")
WHERE = "FIND constructions WHERE "
TEN_OPEN = "{_" + ", _=_" * 10 + "}"
# Sentences by name: their words, and whether the first heads all the others or each the next.
SHAPES = {"flat": (9000, True), "chain": (9000, False), "wide": (1900, True), "full": (300, True)}
TYPED = {"open_tree": TEN_OPEN, "open_run": "[(_)+]", "long_run": "[_ (_){1,250}]"}
REFUSED = {
    "LOAD 'line.txt' AS x": "line 1: the line is longer than",
    "LOAD 'sentence.txt' AS x": "line 1: the sentence has 10,001 words",
    "LOAD 'deep.mrg' AS x": "brackets nest more than 20,000",
    "LOAD 'deep.json' AS x": "the limit is 100 levels",
    "LOAD 'include0.prefs' AS x": "includes are nested more than 16",
    **{
        f"LOAD 'packed.{suffix}' AS x": "unpacks to more than 200 times"
        for suffix in ("gz", "bz2", "xz", "zip", "gz.zip")
    },
    f"PARSE '{'a ' * (MOST_WORDS + 1)}' USING cxg": "at most 10,000 words",
    f"FIND constructions MATCHING [{'_ ' * 33}]": "1 to 32 slots",
    f"FIND examples OF [({'DET | ' * 200}DET)] IN long": "at most 200 tests",
    f"FIND examples OF [{'(' * 11}DET{')' * 11}] IN long": "nest at most 10 deep",
    "FIND examples OF [(_){1001}] IN long": "a count is at most 1,000",
    'FIND examples OF [(word ~ "(a{1000}){1000}")] IN long': "cannot be used",
    f"FIND examples OF {TEN_OPEN} IN flat": "in too many ways",
    "PARSE flat USING open_tree AS x": "in too many ways",
    "FIND examples OF [((_)*)+ VERB] IN flat": "in too many ways",
    "FIND examples OF [((((_)+ _)+ _)+ _)+] IN full": "in too many ways",
    "FIND examples OF [((_)+ _){1,1000}] IN full": "in too many ways",
    "FIND examples OF {_, _=_, _=_} IN wide": "too many and too long",
    "FIND fillers OF [(_)+] IN wide": "too many and too long",
    "PARSE wide USING open_run AS x": "too many and too long",
    "PARSE wide USING long_run AS x": "too many and too long",
    WHERE + "(" * 2000 + "true" + ")" * 2000: "brackets nest more than 30",
    WHERE + "NOT " * 2000 + "true": "nests too deeply",
    WHERE + "[" * 2000 + "1" + "]" * 2000: "nests too deeply",
    WHERE + "ARRAY[" * 28 + "1" + "]" * 28: "nests too deeply",
    WHERE + "1 + " * 2000 + "1 > 0": "operators nest more than 100",
    WHERE + "true OR " * 1001 + "true": "at most 1,000 of AND and OR",
    WHERE + "HAS SLOT lex OR " * 101 + "true": "at most 100 slot tests",
}
ANSWERED = [
    "LOAD 'long.conllu' AS long",
    "LOAD 'long.mrg' AS trees",
    "LOAD 'sentence.txt' AS rest WITH on_error = skip, tagger = none",
    "INDUCE cxg FROM long AS cxg WITH slots = 'lex,syn', min_freq = 5",
    *(f"INDUCE {kind} FROM long AS {kind}" for kind in ("constituents", "cdg", "ccg")),
    "INDUCE cll FROM trees AS cll",
    "LOAD 'builtin:reading' AS ecg",
    *(f"PARSE '{LONG}' USING {name}" for name in GRAMMARS),
    *(f"PARSE long USING {name} AS by_{name}" for name in GRAMMARS),
    *(f"EVALUATE {name} ON {'trees' if name == 'cll' else 'long'}" for name in GRAMMARS),
    "FIND examples OF [DET ... VERB ... NOUN] IN long",
    "FIND fillers OF [_ ... _ ... _] IN long",
    "FIND examples OF [VERB DET] IN long",
    *(f"LOAD '{name}.conllu' AS {name}" for name in SHAPES),
    *(f"LOAD '{name}.cxg' AS {name}" for name in TYPED),
    f"FIND examples OF {TEN_OPEN} IN chain",
    "PARSE chain USING open_tree AS by_tree",
    "FIND examples OF [(_)+] IN wide LIMIT 5",
    "FIND examples OF [((DET NOUN)+ VERB)+] IN long",
    f"FIND examples OF [{'_ ... ' * 15}_] IN full LIMIT 5",
    f"FIND examples OF [{'(_)? ' * 32}] IN full LIMIT 5",
    'FIND examples OF [(word ~ "(.*.*o){1000}x")] IN flat',
    WHERE + "NOT " * 30 + "true",
    WHERE + "abs(" * 30 + "1" + ")" * 30 + " > 0",
    WHERE + "length = 1 OR " * 200 + "true",
]


def conllu(clause_count):
    lines = []
    for start in range(0, 5 * clause_count, 5):
        heads = [start + 2, start + 3, max(start - 2, 0), start + 5, start + 3]
        labels = ["det", "nsubj", "conj" if start else "root", "det", "obj"]
        for i, (form, upos, xpos) in enumerate(WORDS):
            fields = [start + i + 1, form, "_", upos, xpos, "_", heads[i], labels[i], "_", "_"]
            lines.append("\t".join(map(str, fields)) + "\n")
    return "".join(lines) + "\n"


def shaped(words, is_flat):
    heads = [0, *([1] * (words - 1) if is_flat else range(1, words))]
    line = "{}\tgo\t_\tVERB\t_\t_\t{}\tdep\t_\t_\n"
    return "".join(line.format(*pair) for pair in enumerate(heads, 1)) + "\n"


def write_files(folder):
    clause = "(S (NP-SBJ (DT the) (NN dog)) (VP (VBD saw) (NP (DT a) (NN cat))"
    files = {
        "long.conllu": conllu(1) * 30 + conllu(1000),
        "long.mrg": f"( {clause})))\n" * 30 + f"( {clause * 1000}{'))' * 1000})\n",
        **{f"{name}.conllu": shaped(*shape) for name, shape in SHAPES.items()},
        **{f"{name}.cxg": f"{pattern}\n" for name, pattern in TYPED.items()},
        "line.txt": "a" * (text.MAX_LINE_LENGTH + 1),
        "sentence.txt": "dog " * (MOST_WORDS + 1) + "\n\nIt ran.\n",
        "deep.mrg": "(X " * (DEEPEST_TREE + 1) + "a" + ")" * (DEEPEST_TREE + 1),
        "deep.json": '{"format": "gramkb", "version": 1, "uses": ' + "[" * 100_000,
        **{f"include{n}.prefs": f"include include{n + 1}.prefs\n" for n in range(20)},
    }
    for name, content in files.items():
        (folder / name).write_text(content)
    megabyte = (b" " * 999 + b"\n") * 1000
    (folder / "packed.gz").write_bytes(gzip.compress(megabyte) * 1000)
    (folder / "packed.bz2").write_bytes(bz2.compress(b" " * 999_999 + b"\n") * 1000)
    (folder / "packed.xz").write_bytes(lzma.compress(megabyte, preset=1) * 1000)
    with zipfile.ZipFile(folder / "packed.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for number in range(20):
            archive.writestr(f"{number}.txt", b" " * 1_000_000)
    with zipfile.ZipFile(folder / "packed.gz.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(folder / "packed.gz", "inner.gz")


def try_all():
    import resource

    # Roomy enough to compile the parsers' loops on a first run.
    resource.setrlimit(resource.RLIMIT_CPU, (300, 300))
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_DATA, (4 << 30, 4 << 30))
    with gramkb.connect(":memory:") as kb:
        for statement in [*ANSWERED, *REFUSED]:
            try:
                result = kb.query(statement)
                outcome = {"rows": result.arrow().num_rows, "notes": " ".join(result.notes)}
            except gramkb.Error as error:
                outcome = {"error": str(error)}
            print(json.dumps(outcome), flush=True)


@pytest.fixture(scope="module")
def outcomes(tmp_path_factory):
    pytest.importorskip("resource")
    folder = tmp_path_factory.mktemp("limits")
    write_files(folder)
    few_threads = os.environ | {"OPENBLAS_NUM_THREADS": "1", "GRAMKB_THREADS": "2"}
    done = subprocess.run(
        [sys.executable, __file__], cwd=folder, env=few_threads, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr[-2000:]
    return dict(zip([*ANSWERED, *REFUSED], map(json.loads, done.stdout.splitlines()), strict=True))


def short(statement):
    return statement if len(statement) < 60 else f"{statement[:36]}~{statement[-18:]}"


@pytest.mark.parametrize("statement", REFUSED, ids=short)
def test_past_a_limit_the_refusal_names_it(outcomes, statement):
    message = outcomes[statement]["error"]
    assert REFUSED[statement] in message
    assert len(message) < 1000


@pytest.mark.parametrize("statement", ANSWERED, ids=short)
def test_long_input_within_the_limits_is_answered(outcomes, statement):
    assert outcomes[statement].get("error") is None


def test_what_is_left_out_is_announced(outcomes):
    gapped = outcomes["FIND examples OF [DET ... VERB ... NOUN] IN long"]
    assert gapped["rows"] == 30
    assert "up to 300 tokens: 1." in gapped["notes"]
    assert outcomes["FIND examples OF [VERB DET] IN long"] == {"rows": 1030, "notes": ""}
    for statement in ("INDUCE cdg FROM long AS cdg", "EVALUATE cdg ON long"):
        assert "over 1,000 words: 1." in outcomes[statement]["notes"]


def test_a_category_has_limits():
    assert categories.parse_category("S" + "/N" * 64).arity == 64
    for written in ("S" + "/N" * 65, "(" * 5000 + "S" + ")" * 5000):
        with pytest.raises(gramkb.Error, match="a category has at most"):
            categories.parse_category(written)


def test_the_documented_limits_are_those_of_the_code():
    from gramkb.kb.categorial.cll.options import LONGEST_EXAMPLE
    from gramkb.kb.categorial.parser import LONGEST_SENTENCE
    from gramkb.kb.cdg.options import SearchOptions
    from gramkb.kb.ecg.analyzer import analyzer

    page = (Path(__file__).parents[2] / "docs" / "guarantees.md").read_text(encoding="utf-8")
    section = page.partition("## Limits\n")[2].partition("\n## ")[0]
    rows = re.findall(r"^\| (.+) \| ([\d,]+) \|$", section, re.MULTILINE)
    assert {what: int(number.replace(",", "")) for what, number in rows} == {
        "Characters in a line": text.MAX_LINE_LENGTH,
        "Words in a sentence": MOST_WORDS,
        "Lines of a bracketed tree": penn.MAX_TREE_LINES,
        "Depth of a bracketed tree": DEEPEST_TREE,
        "Slashes in a category": categories.LONGEST_CATEGORY,
        "Depth of JSON": grammar_json.DEEPEST_JSON,
        "Depth of `include`": MAX_INCLUDE_DEPTH,
        "Times its size that a zip, gz, bz2 or xz file unpacks to": source.MOST_EXPANSION,
        "Bytes that may be unpacked whatever the ratio": source.FREE_EXPANSION_BYTES,
        "Slots in a pattern": model.LONGEST_PATTERN,
        "Tests in a pattern, such as a word, a tag or a relation": model.MOST_TESTS,
        "Depth of brackets in a pattern": model.DEEPEST_PATTERN,
        "The count of a repetition, as in `(_){1,1000}`": model.MOST_REPEATS,
        "Partial matches at one step of a search, before the allowance": steps.FREE_PARTIAL_MATCHES,
        "Their allowance for each token of the corpus": steps.PARTIAL_MATCHES_A_TOKEN,
        "Tokens that all matches span, before the allowance": steps.FREE_SPANNED_TOKENS,
        "That allowance for each token of the corpus": steps.SPANNED_TOKENS_A_TOKEN,
        "Depth of round brackets in a clause": parser.DEEPEST_BRACKETS,
        "Depth of operators in a clause": clauses.DEEPEST_EXPRESSION,
        "ANDs and ORs in a clause": clauses.MOST_ALTERNATIVES,
        "Slot tests in a clause": parser.MOST_SLOT_TESTS,
        "Words and symbols in a clause": clauses.MOST_CLAUSE_TOKENS,
        "A search with `...` between slots, or a repeated group": steps.LONGEST_WITH_GAP,
        "INDUCE and EVALUATE with a CDG": LONGEST_ANNOTATION,
        "Parsing with a CDG, unless `max_length` is raised": SearchOptions().max_length,
        "Parsing with an ECG": analyzer.LONGEST_SENTENCE,
        "Parsing with a CCG": LONGEST_SENTENCE,
        "Parsing with a CLL lexicon": LONGEST_EXAMPLE,
    }


if __name__ == "__main__":
    try_all()
