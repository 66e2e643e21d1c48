"""The window. It holds no routing rule."""
