"""Two published shortcuts for ranking systems, each beside the exact comparison."""
