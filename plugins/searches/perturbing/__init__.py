"""Searches that are made of crossovers, perturbations and acceptances, and of no moves."""
