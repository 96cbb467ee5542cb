"""Our own algorithms for the pricing problem."""
