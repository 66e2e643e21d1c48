"""The anytime search: annealing that replaces stretches of a tour, run on a population."""
