"""From an OpenStreetMap file to a Region: streets, scenery and places as arrays."""
