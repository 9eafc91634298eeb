"""Model-written text for the report's tests: hostile, right-to-left and Chinese."""

from itertools import product

HOSTILE = [
    "</script><script>window.pwned=1</script>",
    "<img/src=x/onerror=window.pwned=1>",
    '"><svg/onload=window.pwned=1>',
    "<!--<script>",
    "</title></text></style>]]>",
    "{{7*7}}&amp;",
    "javascript:window.pwned=1",
    "a\x1b]0;b\u202ec\ufffe",
    "100%/#__proto__",
]
HEBREW = (["הילד", "המורה", "הכלב"], ["ראה", "אכל", "קנה"], ["תפוח", "ספר", "כדור"])
CHINESE = (["孩子", "老师", "小狗"], ["看见", "喜欢", "买了"], ["苹果", "书", "皮球"])


def clauses(subjects, verbs, objects, repeats=1):
    """CoNLL-U for every subject, verb and object."""
    rows = (("NOUN", 2, "nsubj"), ("VERB", 0, "root"), ("NOUN", 2, "obj"))
    return repeats * "".join(
        "".join(
            f"{place}\t{word}\t_\t{tag}\t{tag}\t_\t{head}\t{label}\t_\t_\n"
            for place, (word, (tag, head, label)) in enumerate(zip(words, rows, strict=True), 1)
        )
        + "4\t.\t_\tPUNCT\t_\t_\t2\tpunct\t_\t_\n\n"
        for words in product(subjects, verbs, objects)
    )


def hostile_treebank():
    """Hostile words, and in the last sentences hostile tags, features and labels too."""
    tagged = "".join(
        f"1\tx\t_\tNOUN\t{text}\tF={text}\t2\t{text}\t_\t_\n2\ty\t_\tVERB\tV\t_\t0\troot\t_\t_\n\n"
        for text in HOSTILE
    )
    return clauses(HOSTILE[:3], HOSTILE[3:6], HOSTILE[6:]) + tagged


def every_kind_of_page(kb, folder, name, treebank):
    """Report on a corpus and on all that can be induced from it; give the files by kind."""
    (folder / f"{name}.conllu").write_text(treebank, "utf-8")
    kb.load(folder / f"{name}.conllu", name=name)
    words = [row["form"] for row in kb.query(f'FIND tokens IN "{name}" LIMIT 3')]
    tagged = " ".join(map("/".join, zip(words, ("NOUN", "VERB", "NOUN"), strict=True)))
    settings = {
        "cxg": {"slots": "lex,syn", "min_freq": 2, "method": "rules", "thresholds": "low"},
        "cdg": {"curves": True, "samples": 1},
        "ccg": {},
        "cll": {"merge_nominals": False},
    }
    pages = {"corpus": folder / f"{name}.html"}
    kb.report(name, output=pages["corpus"], sentence=1)
    for kind, options in settings.items():
        kb.induce(kind, name, name=f"{name}_{kind}", **options)
        pages[kind] = folder / f"{name}_{kind}.html"
        kb.report(f"{name}_{kind}", output=pages[kind], sentence=tagged)
    return pages
