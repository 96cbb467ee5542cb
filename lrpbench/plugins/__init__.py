"""The registry of all that lrpbench knows, and loading the users' code that adds to it."""
