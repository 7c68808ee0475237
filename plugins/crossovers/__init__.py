"""The shipped crossovers."""
