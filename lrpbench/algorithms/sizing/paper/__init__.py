"""The algorithms of Tordecilla et al. (2022)."""
