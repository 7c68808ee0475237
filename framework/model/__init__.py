"""The problem and its answer as plain, immutable data in the user's names and units."""
