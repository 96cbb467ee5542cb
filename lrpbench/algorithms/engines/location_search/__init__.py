"""The search for depots and their sizes. A layout gives each depot a size, or closes it.

A facility location model proposes layouts, and the routing search tries them in a race. Start
reading at `racing.py`; docs/lns.md has the method.
"""
