"""flexshop."""
