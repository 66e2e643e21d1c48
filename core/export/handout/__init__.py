"""The printable handout, in large type."""
