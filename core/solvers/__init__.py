"""Optimisation on integer ids and arrays. Nothing here knows of maps."""
