"""The algorithms of Muñoz-Villamizar et al. (2014)."""
