"""Embodied Construction Grammar (Bryant 2008): schemas, constructions and best-fit analysis."""
