"""Follows an inbox and a list of URLs, and tells others what came."""
