"""The knowledge base: the store, corpora, and one folder per formalism."""
