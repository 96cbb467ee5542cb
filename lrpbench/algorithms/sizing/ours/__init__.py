"""Our own algorithms for the sizing problem."""
