"""The corpus formats, one to a module."""
