"""Our own algorithms for the two-echelon problem."""
