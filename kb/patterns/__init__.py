"""Patterns: their model, their matchers, concordances and statistics."""
