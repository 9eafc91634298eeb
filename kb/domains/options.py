"""The options of INDUCE domains, and the defaults that depend on a corpus's size."""

from dataclasses import dataclass, replace

from ..options import Options, option

_WORDS_PER_DOMAIN = 8


@dataclass(frozen=True)
class DomainOptions(Options):
    """How words become vectors, and vectors become domains."""

    method: str = option(
        "word2vec",
        "lemmas groups content lemmas by meaning, one part of speech to a domain; word2vec groups"
        " all word forms; neighbours groups them by their nearest words, like parts of speech",
        choices=("word2vec", "neighbours", "lemmas"),
    )
    k: int | None = option(
        None,
        "domains to make (100, or 24 for neighbours; fewer for a small vocabulary); for lemmas,"
        " the most to make (by vocabulary)",
        minimum=1,
    )
    dimensions: int | None = option(
        None, "size of the vectors (50 to 300, by corpus size)", minimum=2, maximum=2000
    )
    iterations: int | None = option(
        None, "word2vec's passes (5 to 60, by corpus size)", minimum=1, alias="epochs"
    )
    window: int = option(2, "words of context on each side", minimum=1, maximum=50)
    min_freq: int | None = option(
        None, "rarer words get no domain (1 to 5, by corpus size)", minimum=1, alias="min_count"
    )
    seed: int = option(1, "seed of the vectors and of k-means", minimum=0)
    vectors: str | None = option(
        None,
        "cluster the vectors in this word2vec or GloVe file instead",
        reader="domains.vectors:vectors_on_demand",
    )
    table: str | None = option(
        None,
        "take the domains from this table of word and class instead",
        reader="domains.word_classes:read_word_classes",
    )
    encoding: str | None = option(None, "the encoding of that file (detected)")
    model: str | None = option(
        None, "a sentence-transformers encoder, by name or folder; it sets method = lemmas"
    )

    def for_lemmas(self, words: int) -> "DomainOptions":
        """These options with the defaults of method lemmas for a corpus of so many words."""
        least = 3 if words < 100_000 else max(5, round((words / 40_000) ** 0.5))
        return replace(
            self,
            method="lemmas",
            dimensions=self.dimensions or (60 if words < 500_000 else 100),
            min_freq=self.min_freq or least,
        )

    def for_corpus(self, words: int) -> "DomainOptions":
        """These options with defaults that suit a corpus of so many words."""
        dimensions = 300 if words >= 10_000_000 else 100 if words >= 500_000 else 50
        return replace(
            self,
            dimensions=self.dimensions or dimensions,
            iterations=self.iterations or max(5, min(60, round(20 * (100_000 / words) ** 0.5))),
            min_freq=self.min_freq or (5 if words >= 100_000 else 3 if words >= 2_000 else 1),
        )

    def domains_for(self, vocabulary: int) -> int:
        """The number of domains to make of so many words."""
        usual = 100 if self.method == "word2vec" else 24
        return min(vocabulary, self.k or min(usual, max(2, vocabulary // _WORDS_PER_DOMAIN)))
