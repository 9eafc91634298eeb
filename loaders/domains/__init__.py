"""The files that semantic domains are made from."""
