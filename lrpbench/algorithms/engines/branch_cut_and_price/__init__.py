"""Branch-cut-and-price for location-routing, on a set-partitioning master.

It follows Baldacci, Mingozzi and Wolfler Calvo (2011), Contardo, Cordeau and Gendron (2014), and
Liguori et al. (2023). Start reading at `tree.py`; docs/bcp.md has the method.
"""
