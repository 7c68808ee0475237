"""The shipped searches."""
