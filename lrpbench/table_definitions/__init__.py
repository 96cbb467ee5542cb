"""The papers' tables as declarations: the runs that each needs, and its layout.

A module here adds tables with `lrpbench.papers.add_table`, as a user's plug-in does. None starts a
process or reads a file.
"""
