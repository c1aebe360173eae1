"""A lifetime's functions on arrays of floats. Importing any of this imports NumPy."""
