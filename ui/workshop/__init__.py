"""The full-screen view that shows the solvers at work."""
