"""Who may use what, at what speed and in what comfort."""
