"""The Prize-collecting Travelling Salesperson Problem: the cheapest simple cycle that meets a quota."""
