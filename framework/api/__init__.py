"""The functions behind the single-run commands."""
