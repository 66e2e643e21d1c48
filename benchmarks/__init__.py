"""Measurements of quality and speed. Run each with `./run benchmark NAME`, with nothing else busy."""
