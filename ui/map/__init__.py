"""The map, drawn from the region itself."""
