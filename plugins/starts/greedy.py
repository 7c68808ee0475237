from flexshop import GAP_FEATURES, Graph, Solution, Start, compiled
from .random import shuffle_order
class Greedy(Start):
    """x"""
    name = "greedy"
    features = GAP_FEATURES
    def build(self, graph, solution):
        solution.option[:] = graph.option_start[:-1]
        shuffle_order(graph, solution)
