"""The sets that are built from public benchmark files, each in the module of its name."""
