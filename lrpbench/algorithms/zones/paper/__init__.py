"""The algorithms of Setak et al. (2015)."""
