"""The Recreational Tour Planning Problem: the most profitable walk with its cost in an interval."""
