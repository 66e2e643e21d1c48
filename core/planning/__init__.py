"""From a request and a region to a solver instance, and from its tours to loops."""
