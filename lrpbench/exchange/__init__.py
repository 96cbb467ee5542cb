"""The files that other programs read and write: instances for them, and their solutions."""
