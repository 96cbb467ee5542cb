"""Our own algorithms for the urban problem."""
