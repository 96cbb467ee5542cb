"""The public benchmark files, and their checksums."""
