"""The faults that a grammar can have."""
