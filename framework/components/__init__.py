"""What a plugin provides, and the objects that the engine hands to it."""
