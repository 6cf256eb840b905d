"""What waits for an analyst, and how a decision becomes a correction."""
