"""A value for each street."""
