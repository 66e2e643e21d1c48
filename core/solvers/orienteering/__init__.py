"""Orienteering: which vertices to visit within a time budget, in what order, and for how long."""
