"""Files, whatever they hold: paths, archives, decoding and tables."""
