"""The graph for constraints, and for objectives that see the times."""
