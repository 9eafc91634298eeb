"""Corrects each English word's likeliest Penn tag by its neighbours, from left to right."""

from collections.abc import Callable
from dataclasses import dataclass

from ..words import fold_word
from .english_lexicon import can_be_noun, can_be_verb, lexicon, likeliest_tag, word_set

BE = word_set("be am is are was were been being 'm 're 's s m r ai")
HAVE = word_set("have has had having 've ve")
DO = word_set("do does did")
SUBJECTS = word_set("i you he she it we they u")
NOUNS = word_set("NN NNS NNP NNPS")
FINITE = word_set("VBZ VBP VBD MD")
EDGE = ""

_GET = word_set("get gets got getting gotten")
_PLURAL_SUBJECTS = word_set("i you we they u")
_OBJECTS = word_set("me him us them it you")
_DETERMINERS = word_set("a an the every another no")
_PHRASE_STARTS = word_set("DT PRP$ PRP")
_NOMINAL = NOUNS | word_set("JJ JJS JJR CD")
_BOUNDARIES = word_set(". , : -RRB- '' CC") | {EDGE}
_OPENINGS = word_set(". : `` -LRB- NFP HYPH")
_INTENSIFIERS = word_set("very so too quite extremely pretty")
_PARTICLES = word_set("up out off down")


@dataclass(slots=True)
class _Place:
    """One word in its sentence. The lists are padded, so neighbours always exist."""

    words: list[str]
    tags: list[str]
    index: int

    def word(self, offset: int = 0) -> str:
        return self.words[self.index + offset]

    def tag(self, offset: int = 0) -> str:
        return self.tags[self.index + offset]

    def before_adverbs(self, start: int = -1) -> int:
        """The offset of the nearest word to the left that is not an adverb."""
        while self.tag(start) == "RB" and start > -5:
            start -= 1
        return start

    def follows_auxiliary(self) -> bool:
        """After a modal or `do`, or after one and its inverted subject."""
        left = self.before_adverbs()
        if self.word(left) in SUBJECTS:
            left = self.before_adverbs(left - 1)
            return self.tag(left) == "MD" or self.word(left) in DO
        return self.tag(left) == "MD" or (self.word(left) in DO and left < -1)

    def is_in_noun_phrase(self) -> bool:
        return self.word(-1) in _DETERMINERS or self.tag(-1) in ("PRP$", "POS")


def penn_tags(forms: list[str], words: list[str]) -> list[str]:
    """The tags of a sentence, given its words as written and in lower case."""
    tags = [EDGE, EDGE]
    is_shouted = all(not form.islower() for form in forms) and any(
        form.isupper() and len(form) > 3 for form in forms
    )
    is_quoting = False
    for index, form in enumerate(forms):
        opens = index == 0 or (tags[-1] in _OPENINGS and tags[-1] != "HYPH" and index < 3)
        tags.append(likeliest_tag(form or "_", opens or is_shouted))
        if tags[-1] == "NNP" and form.istitle() and _is_stray_capital(forms, index):
            tags[-1] = likeliest_tag(form, True)
        if form == '"':
            is_quoting = not is_quoting
            tags[-1] = "``" if is_quoting and index < len(forms) - 1 else "''"
    tags += [EDGE, EDGE]
    place = _Place([EDGE, EDGE, *words, EDGE, EDGE], tags, 0)
    for index, word in enumerate(words, 2):
        place.index = index
        if rule := _WORD_RULES.get(word) or _TAG_RULES.get(tags[index]):
            tags[index] = rule(place) or tags[index]
    if forms and forms[0].istitle() and tags[2] == "NN" and tags[3] == "NNP":
        tags[2] = "NNP" if lexicon().get(forms[0], "NNP") == "NNP" else tags[2]
    return tags[2:-2]


def _is_stray_capital(forms: list[str], index: int) -> bool:
    """In a short heading, or where the lexicon knows only the lower-case word, it is no name."""
    is_heading = len(forms) <= 4 and fold_word(forms[0]) in lexicon()
    stands_alone = not any(form[:1].isupper() for form in forms[max(index - 1, 1) : index + 2 : 2])
    return is_heading or (stands_alone and forms[index] not in lexicon())


def _base_verb(at: _Place) -> str | None:
    left = at.before_adverbs()
    if at.tag(left) == "TO" or at.follows_auxiliary():
        return "VB"
    if at.word() not in BE | HAVE | DO:
        if at.is_in_noun_phrase():
            return "NN"
        is_modified = at.tag(-1) in ("JJ", "IN") or (
            at.tag(-1) == "NN" and at.tag(1) in _BOUNDARIES
        )
        if is_modified and at.tag(1) not in _PHRASE_STARTS and can_be_noun(at.word()):
            return "NN"
        if at.word(left) in HAVE and at.word().endswith(("come", "run", "put", "set", "cut")):
            return "VBN"
    if at.word() == "be" or at.word(left) in _OBJECTS - SUBJECTS or at.word(left - 1) == "let":
        return "VB"
    if at.tag(left) in NOUNS or at.tag(left) in ("PRP", "WDT", "WP", "EX", "DT"):
        return "VBP"
    if at.word() in ("are", "am", "'m", "'re", "'ve") or at.word(1) in _PLURAL_SUBJECTS - {"you"}:
        return "VBP"
    if at.word() == "do" and at.word(1) == "you":
        return "VBP"
    return "VB" if at.tag(left) in (EDGE, "UH", "CC") else None


def _singular_noun(at: _Place) -> str | None:
    word, left = at.word(), at.before_adverbs()
    if word.endswith("ing") and can_be_verb(word[:-3]) and not at.is_in_noun_phrase():
        return "VBG" if at.word(left) in BE or at.tag(1) in _PHRASE_STARTS else None
    if not can_be_verb(word):
        return None
    has_object = at.tag(1) in ("DT", "PRP$") or at.word(1) in _OBJECTS
    if at.follows_auxiliary() or at.word(-1) == "please":
        return "VB"
    if at.tag(left) == "TO":
        leads_to_place = at.word(left - 1) in ("go", "went", "going", "back", "from", "due")
        return "VB" if has_object or not (leads_to_place or at.tag(1) in _BOUNDARIES) else None
    is_subject = at.word(left) in ("i", "we", "they", "who") or (
        at.word(left) == "you" and not at.tag(left - 1).startswith("VB")
    )
    if is_subject or (at.tag(left) in ("NNS", "WDT") and (has_object or at.tag(1) == "TO")):
        return "VBP"
    return "VB" if has_object and at.tag(left) in (EDGE, "CC", ",") else None


def _plural_noun(at: _Place) -> str | None:
    word, left = at.word(), at.before_adverbs()
    if not word.endswith("s") or not (can_be_verb(word[:-1]) or can_be_verb(word[:-2])):
        return None
    if at.word(left) in ("he", "she", "it", "who", "which", "this") or at.tag(left) == "WDT":
        return "VBZ"
    has_object = at.tag(1) in ("DT", "PRP$") or at.word(1) in _OBJECTS - SUBJECTS
    return "VBZ" if has_object and (at.tag(left) in ("NN", "NNP") or left < -1) else None


def _third_person(at: _Place) -> str | None:
    if at.word() in BE | HAVE | DO:
        return None
    return "NNS" if at.is_in_noun_phrase() or at.tag(-1) in ("JJ", "IN", "CD") else None


def _past(at: _Place) -> str | None:
    word, left = at.word(), at.before_adverbs()
    if word in ("was", "were", "did", "been"):
        return None
    if at.word(-1) in _INTENSIFIERS and (at.word(-1) == "very" or at.word(left) in BE):
        return "JJ"
    if at.word(left) in BE | HAVE | _GET:
        return "VBN"
    if at.is_in_noun_phrase():
        return "VBN" if at.tag(1) in _NOMINAL or not can_be_noun(word) else "NN"
    if at.tag() == "VBN" and not word.endswith(("ed", "t", "d")):
        return None
    if at.word(left) in SUBJECTS and at.word(left - 1) in BE | HAVE:
        return "VBN"
    if at.word(left) in SUBJECTS or at.tag(left) in ("WP", "WDT"):
        return "VBD"
    if at.word(1) == "by" or at.tag(-1) == "IN":
        return "VBN"
    if at.tag(left) in NOUNS and (at.tag(1) in _PHRASE_STARTS or at.tag(left) == "NNP"):
        return "VBD"
    return None


def _participle_or_base(at: _Place) -> str | None:
    """`put`, `read`, `set` and the like."""
    left = at.before_adverbs()
    if at.tag(left) in ("TO", EDGE, "UH") or at.follows_auxiliary():
        return "VB"
    return "NN" if at.is_in_noun_phrase() else _past(at)


def _gerund(at: _Place) -> str | None:
    ends_phrase = at.tag(1) not in _NOMINAL and at.tag(1) not in _PHRASE_STARTS
    return "NN" if (at.is_in_noun_phrase() or at.tag(-1) == "JJ") and ends_phrase else None


def _adjective(at: _Place) -> str | None:
    left = at.before_adverbs()
    if can_be_verb(at.word()):
        if at.follows_auxiliary() or (at.tag(left) == "TO" and at.tag(1) not in NOUNS):
            return "VB"
        if at.word(left) in ("i", "we", "they"):
            return "VBP"
    is_head = at.tag(1) in ("IN", ".") or at.tag(1) in FINITE
    return "NN" if is_head and at.is_in_noun_phrase() and can_be_noun(at.word()) else None


def _that(at: _Place) -> str:
    after = at.tag(1)
    if after in FINITE or after == "VB" or (after == "RB" and at.tag(2) in FINITE):
        return "WDT" if at.tag(-1) in NOUNS or (at.tag(-2) in NOUNS and at.tag(-1) == ",") else "DT"
    if after in _BOUNDARIES or after in ("IN", "TO") or at.tag(-1) == EDGE:
        return "DT"
    if (after == "NN" and at.tag(2) not in FINITE) or (at.tag(-1) == "IN" and after in _NOMINAL):
        return "DT"
    return "WDT" if at.tag(-1) in NOUNS and after == "PRP" and at.word(1) != "it" else "IN"


def _apostrophe_s(at: _Place) -> str:
    if at.word(-1) == "let":
        return "PRP"
    return "POS" if at.tag(-1) in _NOMINAL and at.tag(1) not in ("DT", "RB", "IN") else "VBZ"


def _apostrophe(at: _Place) -> str:
    is_open = "``" in at.tags[max(at.index - 12, 0) : at.index]
    if at.word(-1).endswith("s") and at.tag(-1) in NOUNS and not is_open:
        return "POS"
    return "''" if is_open or at.tag(1) in _BOUNDARIES else "``"


def _to(at: _Place) -> str:
    after = at.tag(1)
    if after in ("VB", "VBP") or (after == "RB" and at.tag(2) in ("VB", "VBP")):
        return "TO"
    if after in ("NN", "JJ", "VBN", "VBD", "IN") and can_be_verb(at.word(1)):
        return "TO"
    return "TO" if after in _BOUNDARIES else "IN"


def _like(at: _Place) -> str:
    left = at.before_adverbs()
    if at.follows_auxiliary() or at.tag(left) == "TO":
        return "VB"
    return "VBP" if at.word(left) in _PLURAL_SUBJECTS else "IN"


def _there(at: _Place) -> str:
    precedes_verb = at.word(1) in BE or at.tag(1) == "MD" or at.word(2) in ("been", "is", "are")
    return "EX" if precedes_verb or (at.word(-1) in BE and at.tag(1) == "DT") else "RB"


def _particle(at: _Place) -> str:
    follows_verb = at.tag(-1).startswith("VB") or (at.tag(-1) == "PRP" and at.tag(-2)[:2] == "VB")
    if at.word(1) == "of" or (at.tag(1) in _PHRASE_STARTS and not follows_verb):
        return "IN"
    return "RP" if follows_verb and at.word(-1) not in BE else "RB"


def _preposition_or_adverb(at: _Place) -> str:
    is_approximate = at.word() in ("about", "around", "over") and at.tag(1) in ("CD", "$")
    return "RB" if is_approximate or at.tag(1) in _BOUNDARIES else "IN"


def _degree(at: _Place) -> str:
    ending = "S" if at.word() in ("most", "least") else "R"
    return ("RB" if at.tag(1) in ("JJ", "RB", "VBN") else "JJ") + ending


def _adjective_or_adverb(at: _Place) -> str:
    if at.tag(1) in NOUNS or at.is_in_noun_phrase():
        return "JJ"
    return "JJ" if at.word(at.before_adverbs()) in BE and at.tag(1) not in ("JJ", "RB") else "RB"


def _as(at: _Place) -> str:
    is_degree = at.word(1) == "well" or (at.tag(1) in ("JJ", "RB") and at.word(2) == "as")
    return "RB" if is_degree else "IN"


_Rule = Callable[[_Place], str | None]

_TAG_RULES: dict[str, _Rule] = {
    "VB": _base_verb,
    "VBP": _base_verb,
    "NN": _singular_noun,
    "NNS": _plural_noun,
    "VBZ": _third_person,
    "VBD": _past,
    "VBN": _past,
    "VBG": _gerund,
    "JJ": _adjective,
    "MD": lambda at: "NN" if at.is_in_noun_phrase() else None,
}
_WORD_RULES: dict[str, _Rule] = {
    "that": _that,
    "'s": _apostrophe_s,
    "s": _apostrophe_s,
    "'": _apostrophe,
    "to": _to,
    "like": _like,
    "there": _there,
    "as": _as,
    "her": lambda at: "PRP$" if at.tag(1) in _NOMINAL else "PRP",
    "all": lambda at: "PDT" if at.tag(1) in ("DT", "PRP$") else None,
    "much": lambda at: "JJ" if at.tag(1) in NOUNS or at.word(1) == "of" else "RB",
    "m": lambda at: "VBP" if at.word(-1) == "i" else None,
    "enough": lambda at: "RB" if at.tag(-1) in ("JJ", "RB") else "JJ",
    "such": lambda at: "PDT" if at.word(1) in ("a", "an") else "JJ",
    "no": lambda at: "UH" if at.tag(1) in _BOUNDARIES else None,
    "well": lambda at: "UH" if at.tag(-1) == EDGE and at.tag(1) in (",", "PRP") else "RB",
    "back": lambda at: "NN" if at.is_in_noun_phrase() else None,
    "only": lambda at: "JJ" if at.is_in_noun_phrase() else None,
    "-": lambda at: "," if at.tag(-1) in _BOUNDARIES or at.tag(1) in _PHRASE_STARTS else None,
    **dict.fromkeys(_PARTICLES, _particle),
    **dict.fromkeys(
        word_set("about around over before since in above below inside outside though"),
        _preposition_or_adverb,
    ),
    **dict.fromkeys(word_set("more most less least"), _degree),
    **dict.fromkeys(
        word_set("pretty right hard fast early late long super real overall"), _adjective_or_adverb
    ),
    **dict.fromkeys(word_set("put read set cut hit let hurt shut"), _participle_or_base),
}
