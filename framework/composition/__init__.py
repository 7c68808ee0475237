"""How components are found, and how a config names and combines them."""
