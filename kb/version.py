"""The release number, recorded with every stored object."""

VERSION = "0.1.0"
