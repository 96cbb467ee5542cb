"""The two models of Setak et al. (2015), section 3."""
