"""A compiled neighborhood."""

from flexshop import GAP_FEATURES, Graph, Moves, Neighborhood, compiled, param


class Relocate(Neighborhood):
    """Move a few critical operations to any place near their time, on any of their machines.

    A small random sample suits annealing, and the inside of blocks matters when there are setups.
    """

    name = "relocate"
    features = GAP_FEATURES

    operations: int = param(8, "Critical operations drawn.", minimum=1, maximum=99, tune=(1, 30))
    reach: int = param(2, "Places tried on either side.", minimum=1, maximum=20, tune=(1, 6))

    @compiled
    def generate(self, graph: Graph, moves: Moves) -> None:
        for draw in range(self.operations + graph.path_length):
            if draw >= self.operations and moves.count:
                return
            # If the sample gives nothing, go along the path: no move at all ends the search.
            place = (
                graph.random.below(graph.path_length)
                if draw < self.operations
                else draw - self.operations
            )
            for option in graph.options(graph.path[place]):
                self.offer(graph, moves, option)

    @compiled
    def offer(self, graph: Graph, moves: Moves, option: int) -> None:
        v, machine = graph.option_operation[option], graph.option_machine[option]
        first, end = graph.sequence_start[machine], graph.sequence_end[machine]
        near = first
        while near < end and graph.head[graph.sequence[near]] < graph.head[v]:
            near += 1
        for slot in range(max(first, near - self.reach), min(end, near + 1 + self.reach) + 1):
            pred, succ = graph.sequence[slot - 1], graph.sequence[slot]
            is_new = pred != v and succ != v
            if is_new and graph.can_insert(v, pred, succ) and moves.count < moves.capacity:
                moves.add(option, pred)
