"""Our own algorithms for the zones problem."""
