"""Searches for `flexshop front`."""
