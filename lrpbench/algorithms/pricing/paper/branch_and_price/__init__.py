"""Branch-and-price, as in section 3 of Ahmadi-Javid, Amiri and Meskar (2018)."""
