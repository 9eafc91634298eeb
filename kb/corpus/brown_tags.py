"""The Brown corpus marks foreign words, titles, headlines and cited words on a base tag."""

import re

_MARKS = re.compile(r"^FW-|(-HL|-TL|-NC)+$")


def base_tag(tag: str) -> str:
    """Any tag in upper case, without those marks: fw-nn-tl is NN."""
    return _MARKS.sub("", tag.upper())
