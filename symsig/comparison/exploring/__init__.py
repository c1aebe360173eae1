"""Many systems at once: order graphs, and the search for a counterexample."""
