"""File formats: one module reads, and where it makes sense writes, each of them."""
