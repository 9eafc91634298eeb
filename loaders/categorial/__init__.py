"""The files of CCGs and of the categorial lexicon learner."""
