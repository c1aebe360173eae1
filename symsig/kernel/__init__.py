"""Decision diagrams, counting and polynomial signs, on plain data and without SymPy."""
