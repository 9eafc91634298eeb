"""File formats: each has a module that describes it, reads it and perhaps writes it."""
