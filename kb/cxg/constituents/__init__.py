"""Catena-based constituents (Dunn 2017, section 3): pairs of tags, joined into phrases."""
