"""The sets that need no download, each in a module that starts with its name."""
