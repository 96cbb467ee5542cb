"""Muñoz-Villamizar, Montoya-Torres and Herazo-Padilla (2014): urban distribution centres."""

from lrpbench.table_definitions.munoz_villamizar_2014.cases import TABLES

__all__ = ["TABLES"]
