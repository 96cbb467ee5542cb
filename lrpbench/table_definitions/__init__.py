"""The papers' tables as declarations: the runs that each needs, and its layout.

A module here adds tables by listing them in `TABLES`. None starts a process or reads a file.
"""
