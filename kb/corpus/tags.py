"""What is known of tagsets: their members, which tags are punctuation, and Brown's marks."""

import re
import unicodedata

PENN_TAGS = frozenset(
    "CC CD DT EX FW IN JJ JJR JJS LS MD NN NNS NNP NNPS PDT POS PRP PRP$ RB RBR RBS RP SYM TO UH VB"  # noqa: SIM905
    " VBD VBG VBN VBP VBZ WDT WP WP$ WRB # $ . , : `` '' -LRB- -RRB-".split()
)
UD_RELATIONS = frozenset(
    "acl advcl advmod amod appos aux case cc ccomp clf compound conj cop csubj dep det discourse"  # noqa: SIM905
    " dislocated expl fixed flat goeswith iobj list mark nmod nsubj nummod obj obl orphan parataxis"
    " punct reparandum root vocative xcomp acl:relcl aux:pass cc:preconj compound:prt csubj:outer"
    " csubj:pass det:predet nmod:poss nsubj:outer nsubj:pass obl:agent obl:tmod"
    " obl:unmarked".split()
)
"""The universal relations, and the subtypes that many treebanks share."""
UD_FEATURES = {
    name: frozenset(values.split())
    for name, values in {
        "Abbr": "Yes", "Animacy": "Anim Hum Inan Nhum", "Aspect": "Hab Imp Iter Perf Prog Prosp",
        "Case": "Abe Abl Abs Acc Ade All Ben Com Dat Ela Erg Ess Gen Ill Ine Ins Loc Nom Par"
        " Tra Voc",
        "Clusivity": "Ex In", "Definite": "Com Cons Def Ind Spec", "Degree": "Abs Cmp Equ Pos Sup",
        "Evident": "Fh Nfh", "Foreign": "Yes", "Gender": "Com Fem Masc Neut",
        "Mood": "Cnd Des Imp Ind Jus Nec Opt Pot Prp Qot Sub", "NumType": "Card Dist Frac Mult Ord",
        "Number": "Coll Dual Plur Ptan Sing", "Person": "0 1 2 3 4", "Polarity": "Neg Pos",
        "Polite": "Elev Form Humb Infm", "Poss": "Yes", "Reflex": "Yes", "Typo": "Yes",
        "PronType": "Art Dem Emp Exc Ind Int Neg Prs Rcp Rel Tot", "Tense": "Fut Imp Past Pqp Pres",
        "VerbForm": "Conv Fin Gdv Ger Inf Part Sup Vnoun", "Voice": "Act Antip Cau Mid Pass Rcp",
    }.items()
}  # fmt: skip
"""The commoner universal features, with their commoner values."""

# Penn, OntoNotes and Brown. Penn's $ and # are left out: they stand for words.
_PUNCTUATION_TAGS = frozenset(
    {",", ".", ":", "``", "''", "'", "(", ")", "--", "-LRB-", "-RRB-", "HYPH", "NFP"}
)
_BROWN_MARKS = re.compile(r"(-hl|-tl|-nc)+$", re.IGNORECASE)
# Unicode calls these punctuation, but they are read as words.
_WORD_SIGNS = frozenset("%‰&#@§")


def is_punctuation(form: str, upos: str | None, xpos: str | None) -> bool:
    """UPOS decides if there is one; then the known tagsets; then the form's characters."""
    if upos is not None:
        return upos == "PUNCT"
    if xpos is not None and _BROWN_MARKS.sub("", xpos) in _PUNCTUATION_TAGS:
        return True
    return xpos != "POS" and all(
        (unicodedata.category(character)[0] == "P" or character == "`")
        and character not in _WORD_SIGNS
        for character in form
    )


_MARKS = re.compile(r"^FW-|(-HL|-TL|-NC)+$")


def base_tag(tag: str) -> str:
    """Any tag in upper case, without those marks: fw-nn-tl is NN."""
    return _MARKS.sub("", tag.upper())
