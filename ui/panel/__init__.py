"""The panel beside the map: what is asked, and what was found."""
