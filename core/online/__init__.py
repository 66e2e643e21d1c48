"""The outside services. Nothing here runs unless the user asks for a download."""
