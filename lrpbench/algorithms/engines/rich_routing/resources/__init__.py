"""What a route uses up as it goes, one module for each resource (Vidal et al., 2013).

A segment sums up some consecutive visits. Each module says what the segment of one visit is, how
two segments merge, and by how much a whole route's segment exceeds a vehicle's limit. So any change
that cuts and joins a few segments is valued in constant time. `segments.py` lists the resources.
"""
