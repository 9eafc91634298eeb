"""Part-of-speech tagging: bundled for English, learned for any language."""
