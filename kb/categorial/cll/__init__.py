"""Cll, the categorial lexicon learner: words get their categories by compression."""
