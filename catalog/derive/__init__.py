"""From what the filings and the analysts said to the one record of each version."""
