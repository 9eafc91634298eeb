"""Record what a release does, for test_release.py to hold later code to.

A folder format_N belongs to the release whose databases have format N. Its script.txt and inputs/
are written beforehand (for a new release, copy the last ones and add to them). This plays the
script through the public API and the command line, and writes the rest of the folder.

Provenance keeps the resolved path of each input, built-in ones too, so run it on a copy of the
released commit in a neutral place, with the libraries that the release was tested with:

    mkdir -p /tmp/neutral/gramkb && git archive COMMIT | tar -x -C /tmp/neutral/gramkb
    PYTHONPATH=/tmp/neutral python tests/release/record.py tests/release/format_15

The tests play the script with these same functions.
"""

import contextlib
import csv
import gzip
import hashlib
import inspect
import io
import json
import lzma
import re
import shlex
import shutil
import sys
import tarfile
import tempfile
from importlib import import_module
from pathlib import Path
from unittest import mock

import pyarrow.parquet

import gramkb
from gramkb.cli.main import main
from gramkb.kb.reporting import SilentReporter
from gramkb.queries import statements

DATABASE = "grammars.duckdb"
IMPORT_PATHS = [
    "gramkb.cli.main.main",
    "gramkb.cli.output.display_lines",
    "gramkb.kb.formalism.Formalism",
    "gramkb.kb.options.option",
    "gramkb.kb.reporting.SilentReporter",
    "gramkb.kb.result.rows_result",
    "gramkb.loaders.ecg.parameters.file_cells",
    "gramkb.loaders.sources.file_source",
]


def read_script(folder):
    """The steps of each section."""
    sections = {}
    for line in (folder / "script.txt").read_text("utf-8").splitlines():
        if line.startswith("["):
            steps = sections[line.strip("[]")] = []
        elif line and not line.startswith("#"):
            steps.append(line)
    return sections


def connect():
    """The knowledge base in the current folder, with its notes kept quiet."""
    return gramkb.connect(DATABASE, reporter=SilentReporter())


def play(kb, step):
    """A step's answer as JSON data. It runs in the current folder, which holds DATABASE."""
    step = step.removeprefix("! ")
    if step.startswith("$ "):
        return _command_answer(step)
    names = {"gramkb": gramkb, "statements": statements, "Path": Path, "content": content, "kb": kb}
    try:
        return _plain(eval(step[2:], names) if step.startswith("> ") else kb.query(step))
    except gramkb.Error as error:
        kinds = [name for name in gramkb.__all__ if getattr(gramkb, name) in type(error).__mro__]
        return {"raises": dict.fromkeys(kinds, True), "message": str(error)}


def _plain(value):
    def encoded(item):
        if isinstance(item, gramkb.Result):
            return {"columns": item.columns, "rows": [[*row.values()] for row in item.rows()]}
        return str(item)

    return json.loads(json.dumps(value, default=encoded))


def _command(arguments, typed=""):
    printed, complaints = io.StringIO(), io.StringIO()
    with (
        mock.patch.multiple(sys, stdin=io.StringIO(typed), stdout=printed, stderr=complaints),
        mock.patch.dict("os.environ"),
    ):
        try:
            main(["--db", DATABASE, *arguments])
        except SystemExit as stopped:
            return stopped.code or 0, printed.getvalue(), complaints.getvalue()
    return 0, printed.getvalue(), complaints.getvalue()


def _command_answer(step):
    arguments, typed = shlex.split(step)[2:], ""
    if "<<<" in arguments:
        *arguments, _, typed = arguments
    status, printed, complaints = _command(arguments, typed)
    chosen = re.search(r" (?:-f|--format) (csv|tsv|json)\b", step)
    if chosen and chosen[1] == "json":
        printed = [_records(json.loads(line)) for line in printed.splitlines()]
    elif chosen:
        printed = _delimited(printed, chosen[1])
    return {"status": status, "printed": printed, "message": complaints if status else ""}


def content(path):
    """What a written file holds, with tables as columns and rows."""
    path = Path(path)
    format = path.name.removesuffix(".gz").rpartition(".")[2]
    if format == "parquet":
        table = pyarrow.parquet.read_table(path)
        return _plain(_records(table.to_pylist()))
    stored = path.read_bytes()
    text = (gzip.decompress(stored) if path.suffix == ".gz" else stored).decode("utf-8")
    if format in ("html", "svg"):
        # How a page or a picture looks is free to change.
        return text.rstrip().endswith(f"</{format}>")
    if format == "json":
        data = json.loads(text)
        return _records(data) if isinstance(data, list) else data
    return _delimited(text, format) if format in ("csv", "tsv") else text.split("\n")


def _records(rows):
    return {"columns": [*rows[0]] if rows else [], "rows": [[*row.values()] for row in rows]}


def _delimited(text, format):
    def cell(text):
        return float(text) if re.fullmatch(r"-?\d+\.\d+(e[-+]?\d+)?", text) else text

    lines = csv.reader(io.StringIO(text, newline=""), delimiter="," if format == "csv" else "\t")
    return {"columns": next(lines, []), "rows": [[*map(cell, line)] for line in lines]}


def views(kb):
    """Every public view's columns, their types, and its rows in the order that FIND gives."""
    found = {}
    for row in kb.sql(
        "SELECT table_name, column_name, data_type FROM information_schema.columns"
        " WHERE table_catalog = current_database() AND table_schema = 'main'"
        " ORDER BY table_name, ordinal_position"
    ):
        found.setdefault(row["table_name"], {})[row["column_name"]] = row["data_type"]
    return {name: {"types": found[name], **_plain(kb.query(f"FIND {name}"))} for name in found}


def imported(path):
    """The object at a dotted path."""
    module, _, name = path.rpartition(".")
    return getattr(import_module(module), name)


def python_paths():
    """The names that programs may import."""
    classes = inspect.getmembers(statements, inspect.isclass)
    own = [name for name, item in classes if item.__module__ == statements.Statement.__module__]
    return [
        *(f"gramkb.{name}" for name in gramkb.__all__),
        *IMPORT_PATHS,
        *(f"gramkb.queries.statements.{name}" for name in own),
    ]


def parameters(item):
    """A callable's parameters as [name, kind, default], or None if it has none to show."""
    try:
        declared = inspect.signature(item).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[p.name, p.kind.name, None if p.default is p.empty else _shown(p)] for p in declared]


def _shown(parameter):
    simple = isinstance(parameter.default, str | int | float | tuple | None)
    return repr(parameter.default) if simple else "..."


def members(item):
    """The parameters of a function or class (under "()"), and of a class's public members."""
    found = {"()": parameters(item)}
    if inspect.isclass(item):
        inherited = dir(Exception) if issubclass(item, Exception) else ()
        for name in [*getattr(item, "__dataclass_fields__", ()), *dir(item)]:
            if not name.startswith("_") and name not in inherited:
                member = getattr(item, name, None)
                found[name] = parameters(member) if inspect.isroutine(member) else None
    return found


def _help(*arguments):
    """By heading, the terms that --help lists, each with its description."""
    sections, entries = {}, []
    for line in _command([*arguments, "--help"])[1].splitlines():
        if re.fullmatch(r"\S.*:", line):
            entries = sections[line[:-1]] = []
        elif re.match(r"  \S", line):
            entries.append(line.strip())
        elif line.startswith("   ") and entries:
            entries[-1] += "  " + line.strip()
    pairs = {
        heading: [entry.partition("  ") for entry in sections[heading]] for heading in sections
    }
    return {
        heading: {term: " ".join(text.split()) for term, _, text in listed}
        for heading, listed in pairs.items()
    }


def _option(description):
    accepts, _, default = re.search(r"\[([^\[]*)\]$", description)[1].partition("; default ")
    return {"accepts": accepts, "default": default or None}


def command_line():
    """The flags of each command, and the WITH options that its help lists."""
    [kinds] = [terms for heading, terms in _help("induce").items() if heading.startswith("Kinds")]
    flags, options = {}, {}
    for command in ["", *_help()["Commands"], *(f"induce {kind}" for kind in kinds)]:
        sections = _help(*command.split())
        flags[command] = re.findall(r"(?<!\S)--?[a-z][\w-]*", " ".join(sections["Options"]))
        for heading, terms in sections.items():
            if subject := re.match(r"Options for (.*?), with", heading):
                place = f"{command.split()[0]}: {subject[1]}"
                options[place] = {name: _option(text) for name, text in terms.items()}
    return {"flags": flags, "options": options}


def migrations():
    """Each migration's checksum, wherever in the package they lie."""
    package = Path(gramkb.__file__).parent
    folders = [path.parent for path in package.glob("[a-z]*/__init__.py")]
    files = [file for folder in folders for file in folder.rglob("[0-9][0-9][0-9][0-9]_*.sql")]
    return {
        file.name: hashlib.sha256(file.read_text("utf-8").encode()).hexdigest()
        for file in sorted(files)
    }


def _answers(kb, steps):
    answers = [play(kb, step) for step in steps]
    for step, answer in zip(steps, answers, strict=True):
        failed = isinstance(answer, dict) and bool(answer.get("raises") or answer.get("status"))
        if failed != step.startswith("!"):
            sys.exit(f"{step}\nunexpectedly gave {answer}")
    return answers


def _write(path, data):
    path.write_bytes(lzma.compress(data, preset=9))


def _anonymous(member):
    return member.replace(uid=0, gid=0, uname="", gname="", mtime=0, deep=False)


def record(folder):
    """Play the folder's script in the current folder, and write all that it gave."""
    script = read_script(folder)
    shutil.copytree(folder / "inputs", "inputs")
    Path("exports").mkdir()
    with connect() as kb:
        answers = {"make": _answers(kb, script["make"])}
        _answers(kb, script["make once"])
        kb.compact()
        dumped = views(kb)
    if empty := [name for name, view in dumped.items() if not view["rows"]]:
        sys.exit(f"The script leaves these views empty: {', '.join(empty)}")
    database = Path(DATABASE).read_bytes()
    # Each of these starts from the database as it was saved, as it does in the tests.
    for name in ("export", "load", "ask", "ask once"):
        Path(DATABASE).write_bytes(database)
        with connect() as kb:
            answers[name] = _answers(kb, script[name])
    _write(folder / f"{DATABASE}.xz", database)
    _write(folder / "views.json.xz", json.dumps(dumped).encode())
    _write(folder / "answers.json.xz", json.dumps(answers).encode())
    with tarfile.open(folder / "exports.tar.xz", "w:xz") as archive:
        archive.add("exports", filter=_anonymous)
    python = {path: members(imported(path)) for path in python_paths()}
    surface = {"python": python, **command_line(), "migrations": migrations()}
    # A line for each member, so that the file can be read and searched.
    text = re.sub(r"\n {4,}|\n {3}(?=[\]}])", "", json.dumps(surface, indent=1))
    (folder / "surface.json").write_text(text + "\n", "utf-8")


if __name__ == "__main__":
    if Path(gramkb.__file__).resolve().parent != Path("/tmp/neutral/gramkb").resolve():
        sys.exit(__doc__)
    destination = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory(dir="/tmp/neutral") as work, contextlib.chdir(work):
        record(destination)
