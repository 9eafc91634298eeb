"""Model-written Turkish in which İyi and iyi both occur, and a script that stores it every way.

`python turkish_samples.py GRAMKB FOLDER` runs the script with another release's command.
The database and JSON files that format 15 wrote so are in tests/schema/turkish_format_15.tar.xz.
"""

import subprocess
import sys
from pathlib import Path

DOTTED = "i\N{COMBINING DOT ABOVE}"
CORPUS = "gu\N{COMBINING DIAERESIS}nce.conllu"
# Times, and each word with its tag. The last word heads the others.
SENTENCES = [
    (14, "İyi/ADJ bir/DET gün/NOUN geçti/VERB"),
    (11, "Bugün/ADV iyi/ADJ bir/DET kitap/NOUN okudum/VERB"),
    (6, "İnce/ADJ bir/DET kitap/NOUN aldım/VERB"),
    (5, "Dün/ADV ince/ADJ bir/DET ses/NOUN duydum/VERB"),
    (12, "İzmir/PROPN çok/ADV güzel/ADJ"),
    (3, "İki/NUM kedi/NOUN uyudu/VERB"),
    (12, "Dün/ADV iki/NUM çocuk/NOUN geldi/VERB"),
    (2, "İyi/ADV uyudum/VERB"),
    (4, "Irmak/NOUN çok/ADV derin/ADJ"),
]
FILES = {
    "kinds.csv": "word,class\nİyi,praise\niyi,quality\nince,quality\nİnce,quality\nİzmir,place\n"
    "kitap,thing\ngün,thing\niki,number\nİki,alone\n",
    "typed.cxg": '["İyi" DET] 3\n[ADJ NOUN] 9\n["iyi" DET] 4\n["İzmir" ADV] 2\n',
    "typed.pl": "lex('İyi', np/np, 3).\nlex(iyi, np/np, 1).\nlex(iyi, np, 4).\n"
    "lex('İzmir', np, 2).\n"
    "lex(cc('İki'), np/np, 1).\nlex(iki, np, 3).\nlex(geldi, s\\np, 2).\nlex(ile, np, 1).\n",
    "closed.pl": "lex('İki', np/np, 1).\nlex(bir, np/np, 1).\n"
    "lex(iki, np, 1).\nlex(iki, np/np, 1).\n",
    "typed.ccg": f":- S, N\n{DOTTED}zmir => N\ngeldi => S\\N\n",
    "typed.grm": "schema Word\n  roles\n    orth\n\n"
    'construction Izmir\n  form: Word\n    constraints\n      self.f.orth <-- "İzmir"\n',
}
SCRIPT = """
LOAD '*.conllu' AS diary WITH on_error = skip;
INDUCE domains FROM diary AS kinds WITH table = 'kinds.csv';
INDUCE cxg FROM diary AS chosen WITH domains = kinds, min_freq = 3, max_slots = 3, thresholds = low;
PARSE diary USING chosen AS chosen_matches;
LOAD 'typed.cxg' AS typed;
PARSE diary USING typed AS typed_matches;
INDUCE cdg FROM diary AS links WITH roles = governor;
INDUCE ccg FROM diary AS combined;
INDUCE cll FROM diary AS learned WITH closed_class = 'closed.pl';
LOAD 'typed.pl' AS listed;
LOAD 'typed.ccg' AS spelled;
LOAD 'typed.grm' AS embodied;
INDUCE tagger FROM diary AS tags WITH iterations = 10;
"""
EXPORTED = ("kinds", "chosen", "typed", "links", "combined", "learned", "listed", "embodied")


def write_sources(folder):
    """Write the files that the script reads."""
    blocks = []
    for times, sentence in SENTENCES:
        words = [word.split("/") for word in sentence.split()]
        rows = (
            f"{n}\t{form}\t_\t{tag}\t_\t_\t"
            + ("0\troot" if n == len(words) else f"{len(words)}\tdep")
            + "\t_\t_\n"
            for n, (form, tag) in enumerate(words, 1)
        )
        blocks += ["".join(rows)] * times
    for name, text in (FILES | {CORPUS: "\n".join([*blocks, "1\tbozuk\n", ""])}).items():
        (folder / name).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    command, folder = sys.argv[1], Path(sys.argv[2])
    write_sources(folder)
    exports = "".join(f"EXPORT {name} TO '{name}.json';\n" for name in EXPORTED)
    (folder / "script.gq").write_text(SCRIPT + exports, encoding="utf-8")
    subprocess.run([command, "--db", "kb.duckdb", "run", "script.gq"], cwd=folder, check=True)
