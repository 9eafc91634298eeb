"""Semantic domains: classes of words that occur in like contexts."""
