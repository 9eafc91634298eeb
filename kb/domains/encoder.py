"""Vectors for lemmas from a pretrained sentence-transformers encoder, an optional extra."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from ..errors import Error
from ..store.session import Session
from .lexicon import Ints, Lexicon, Vectors

Encoder = Callable[[list[str]], Vectors]

_LEAST_CUE_SHARE = 0.1


def load_encoder(model: str) -> Encoder:
    """The encoder in a folder, or of a name on the Hugging Face hub. No code of its own is run."""
    folder = Path(model).expanduser()
    is_path = model.startswith(("~", ".")) or folder.is_absolute()
    if not model.strip() or (is_path and not folder.is_dir()):
        raise Error(f"There is no folder {model!r} with a model in it.")
    try:
        from sentence_transformers import SentenceTransformer
    except ImportError as error:
        raise Error(
            f"Option model needs sentence-transformers ({error}). In gramkb's folder, run:"
            " pip install '.[encoder]'. Without model, domains come from the corpus alone."
        ) from error
    try:
        encoder = SentenceTransformer(str(folder) if is_path else model, device="cpu")
    except Exception as error:  # The hub, the tokenisers and torch share no class of error.
        cause = next(iter(str(error).strip().splitlines()), type(error).__name__)
        raise Error(
            f"The model {model!r} cannot be loaded: {cause[:300]} Give a folder that holds a"
            " sentence-transformers model, or its name on huggingface.co, such as"
            " sentence-transformers/all-MiniLM-L6-v2."
        ) from error
    return lambda texts: np.asarray(
        encoder.encode(texts, batch_size=128, normalize_embeddings=True, show_progress_bar=False),
        np.float32,
    )


def prompts(session: Session, lexicon: Lexicon, lemmas: Ints) -> list[str]:
    """Lemmas of one part of speech, after the word that most often stands before them, if any does.

    That tells an encoder the part of speech in the corpus's own language, as "to" does in English.
    """
    session.keep("prompted", {"lemma_id": lemmas})
    before = session.rows(
        "SELECT b.lemma_id, count(*) / sum(count(*)) OVER () FROM lemma_tokens w"
        " SEMI JOIN prompted USING (lemma_id) JOIN lemma_tokens b ON b.token_no = w.token_no - 1"
        " WHERE w.is_base GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 1"
    )
    session.discard("prompted")
    cue = [
        str(lexicon.word[i])
        for i, share in before
        if share >= _LEAST_CUE_SHARE and lexicon.is_word[i]
    ]
    # Some treebanks mark the joints of a compound's lemma with #.
    return [" ".join([*cue, word.replace("#", "")]) for word in lexicon.word[lemmas]]
