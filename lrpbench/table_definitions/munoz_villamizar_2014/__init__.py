"""Muñoz-Villamizar, Montoya-Torres and Herazo-Padilla (2014): urban distribution centres."""

from lrpbench.papers import add_table
from lrpbench.table_definitions.munoz_villamizar_2014 import cases, city_draws, printed_model

add_table(cases.TABLE_1, cases.TABLE_2, city_draws.CITY_DRAWS, printed_model.PRINTED_MODEL)
