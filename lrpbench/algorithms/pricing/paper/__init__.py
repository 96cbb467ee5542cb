"""The algorithms of Ahmadi-Javid et al. (2018) and of Ibarra-Delgado et al. (2019)."""
