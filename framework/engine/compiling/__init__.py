"""Compiles the shipped components of a run before it begins, on several cores."""
