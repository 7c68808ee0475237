"""What a plugin provides, how it is found, and how a config names it."""
