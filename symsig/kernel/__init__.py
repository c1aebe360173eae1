"""Gates, decision diagrams, network sweeps and counting, on plain data. No SymPy."""
