"""The formats that any formalism's objects, and any result, can leave in."""
