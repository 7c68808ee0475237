"""The shipped perturbations."""
