"""The files of Embodied Construction Grammar: reading them, and writing a grammar back."""
