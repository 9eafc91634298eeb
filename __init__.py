"""gramkb."""
