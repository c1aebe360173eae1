"""Guards on long work: limits on size, memory and progress."""
