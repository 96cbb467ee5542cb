"""The folder of results: keeping them, checking them again, and comparing two."""
