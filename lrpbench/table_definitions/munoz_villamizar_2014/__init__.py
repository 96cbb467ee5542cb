"""Muñoz-Villamizar, Montoya-Torres and Herazo-Padilla (2014): urban distribution centres."""

from lrpbench.table_definitions.munoz_villamizar_2014 import cases

__all__ = ["cases"]
