"""Readers of instance files. A module adds formats by listing them in `FORMATS`."""
