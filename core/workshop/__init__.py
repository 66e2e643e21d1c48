"""What the workshop view shows: scenarios, preprocessing, and methods that can be watched."""
