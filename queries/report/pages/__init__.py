"""One page for each formalism, and one for a corpus."""
