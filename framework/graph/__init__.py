"""The disjunctive graph that components read and change."""
