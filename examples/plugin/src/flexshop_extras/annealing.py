"""A compiled search."""

import math

from flexshop import GAP_FEATURES, Graph, Moves, Run, Search, compiled, param


class Annealing(Search):
    """Simulated annealing: try random moves, and keep worse ones ever more rarely.

    Temperatures are shares of the mean duration, and fall with the share of the budget used.
    """

    name = "annealing"
    features = GAP_FEATURES

    hot: float = param(0.3, "The first temperature.", minimum=1e-6, tune=(0.03, 3.0), log=True)
    cold: float = param(0.02, "The last temperature.", minimum=1e-6, tune=(0.001, 0.1), log=True)

    def prepare(self, graph: Graph) -> None:
        self.unit = float(graph.option_duration[:-1].mean())

    @compiled
    def improve(self, graph: Graph, moves: Moves, run: Run) -> None:
        while run.next_iteration():
            self.neighborhood.generate(graph, moves)
            if moves.count == 0:
                return
            self.evaluator.evaluate(graph, moves)
            temperature = self.unit * self.hot * (self.cold / self.hot) ** run.progress()
            # Drawing the threshold first lets the values reject most moves without making them.
            limit = graph.makespan - temperature * math.log(graph.random.uniform())
            for _ in range(moves.count):
                k = graph.random.below(moves.count)
                if moves.value[k] <= limit:
                    v = moves.operation[k]
                    option, pred = graph.option[v], graph.machine_pred[v]
                    moves.apply(k)
                    if graph.makespan > limit:
                        graph.move(option, pred)
                    break
