"""The shipped acceptances."""
