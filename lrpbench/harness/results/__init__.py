"""One result: its file, where it was obtained, and how it is described."""
