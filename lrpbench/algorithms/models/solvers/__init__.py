"""One search on each solver: on one thread, to the same gap, with news as it comes."""
