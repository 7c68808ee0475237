"""The shipped constraints. Each is switched on by an instance that has the key of its name."""
