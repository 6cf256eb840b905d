"""What a customer used, and the files that it comes in."""
