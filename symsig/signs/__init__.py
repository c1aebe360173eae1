"""The sign of a function on a region. No SymPy, and nothing of reliability."""
