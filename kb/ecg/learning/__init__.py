"""Learning an ECG's parameters from frame annotations (Bryant 2008, section 8.6)."""
