"""Searches that only say which other search runs when."""
