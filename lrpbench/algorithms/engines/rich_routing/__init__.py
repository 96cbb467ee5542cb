"""The routing search for rich problems: those with fleets, vehicle types, times or distance limits.

It keeps the linked lists, the ruin and the undo log of `routing_search`, and adds a segment of
resources for each node. Start reading at `rich_router.py`; docs/lns.md has the method.
"""
