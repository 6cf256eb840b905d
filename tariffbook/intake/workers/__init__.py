"""Runs the reading of each file where a hang or a crash costs that file alone."""
