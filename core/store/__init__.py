"""What is kept for the user between runs: regions, riders and settings."""
