"""The shipped neighborhoods."""
