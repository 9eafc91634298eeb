"""A part-of-speech tagger for any language: a linear-chain CRF over spelling and neighbours."""

from collections.abc import Callable, Iterable
from functools import lru_cache
from itertools import groupby

from ...errors import Error
from ...reporting import Advance
from ...store.temporary import temporary_folder
from ..words import fold_word

DEFAULT_ITERATIONS = 40

_MAGIC = b"lCRF"
_HEADER_BYTES = 48
# Follows a model whose features hold folded words. One without it learned from `str.lower`.
_FOLDED = b"fold_word"
# Tuned on the development part of UD English EWT.
_PARAMETERS = {"c1": 0.05, "c2": 0.02, "feature.possible_transitions": True}


def train(
    sentences: Iterable[tuple[list[str], list[str]]], iterations: int, advance: Advance
) -> bytes:
    """A model learned from pairs of words and tags. `advance` counts up to `iterations`.

    L-BFGS is used because CRFsuite's online trainers shuffle with an unseeded generator.
    """
    import pycrfsuite

    done = 0

    class Trainer(pycrfsuite.Trainer):  # type: ignore[misc]
        def message(self, message: str) -> None:
            nonlocal done
            if message.startswith("***** Iteration") and done < iterations:
                done += 1
                advance(1)

    trainer = Trainer("lbfgs", {**_PARAMETERS, "max_iterations": max(iterations, 1)}, False)
    words = 0
    for forms, tags in sentences:
        if forms:
            trainer.append(_features(forms, fold_word), tags)
            words += len(forms)
    if not words:
        raise Error("A tagger needs tagged sentences to learn from, and there are none.")
    # CRFsuite writes its model only to a file.
    with temporary_folder() as folder:
        path = folder / "model"
        trainer.train(str(path))
        model = path.read_bytes()
    advance(max(iterations - done, 0))
    return model + _FOLDED


class CrfTagger:
    """Applies a model that `train` made."""

    def __init__(self, model: bytes) -> None:
        import pycrfsuite

        # CRFsuite trusts its input, and would crash on a model that is cut short.
        declared_size = int.from_bytes(model[4:8], "little")
        is_whole = _HEADER_BYTES < declared_size <= len(model)
        if model[:4] != _MAGIC or not is_whole or model[declared_size:] not in (b"", _FOLDED):
            raise Error("The tagger's model is damaged; induce the tagger again.")
        self._fold: Callable[[str], str] = fold_word if model[declared_size:] else str.lower
        # CRFsuite points into these bytes without copying them.
        self._model = bytes(model[:declared_size])
        self._tagger = pycrfsuite.Tagger()
        self._tagger.open_inmemory(self._model)

    def tag(self, forms: list[str]) -> list[str]:
        """One tag for each word."""
        return list(self._tagger.tag(_features(forms, self._fold))) if forms else []


def _features(forms: list[str], fold: Callable[[str], str]) -> list[list[str]]:
    words = ["<s>", "<s>", *map(fold, forms), "</s>", "</s>"]
    shapes = ["<s>", *map(_shape, forms), "</s>"]
    features = []
    for i, form in enumerate(forms):
        second_before, before, word, after, second_after = words[i : i + 5]
        features.append(
            [
                *_spelling_features(form, word),
                f"w-2={second_before}",
                f"w-1={before}",
                f"w+1={after}",
                f"w+2={second_after}",
                f"w-1,w={before} {word}",
                f"w,w+1={word} {after}",
                f"end-1={before[-3:]}",
                f"end+1={after[-3:]}",
                f"shape-1={shapes[i]} {shapes[i + 1]}",
                f"shape+1={shapes[i + 1]} {shapes[i + 2]}",
            ]
        )
    return features


@lru_cache(maxsize=1 << 15)
def _spelling_features(form: str, word: str) -> tuple[str, ...]:
    return (
        "bias",
        f"w={word}",
        f"shape={_shape(form)}",
        *(f"start={word[:n]}" for n in range(1, 5) if n < len(word)),
        *(f"end={word[-n:]}" for n in range(1, 6) if n < len(word)),
    )


@lru_cache(maxsize=1 << 15)
def _shape(form: str) -> str:
    """`Xx-9` for `Covid-19`."""
    kinds = (
        "X" if c.isupper() else "x" if c.isalpha() else "9" if c.isdigit() else c for c in form
    )
    return "".join(kind for kind, _ in groupby(kinds))[:6]
