"""The knowledge base. This folder's own modules are the vocabulary that the others share."""

VERSION = "0.1.0"
"""The release number, recorded with every stored object."""
