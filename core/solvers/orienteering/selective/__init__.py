"""The heuristics, bounds and enumeration of Laporte and Martello, for fixed profits."""
