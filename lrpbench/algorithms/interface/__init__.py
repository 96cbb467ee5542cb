"""How an algorithm is declared and found, and what it is given when it runs."""
