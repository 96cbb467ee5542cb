"""Linear and mixed-integer models, and their solver."""
