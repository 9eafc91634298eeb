"""A released import path. The code is in `files/paths.py`."""

from .files.paths import file_source

__all__ = ["file_source"]
