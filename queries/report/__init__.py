"""The HTML report: one self-contained page for a corpus, a grammar or a diff."""
