"""Composes a run, and owns its clock, seed, workers and best solution."""
