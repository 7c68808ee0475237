"""The k-insertion neighborhood of Mastrolilli and Gambardella."""

from flexshop import GAP_FEATURES, NEVER, Graph, Moves, Neighborhood, compiled, param


class KInsertion(Neighborhood):
    """Move a critical operation to another machine, at the places that heads and tails allow.

    On the other machine, it stays after the operations that both end before its job is ready and
    have a longer tail, and before those that do neither. The best place is among the rest.
    """

    name = "k_insertion"
    features = GAP_FEATURES

    best_place: bool = param(True, "Offer only each machine's most promising place.")
    machines: int = param(100, "Try the fastest this many, and one more at random.", minimum=1)
    operations: int = param(100, "Sample a critical path that is longer than this.", minimum=1)

    def prepare(self, graph: Graph) -> None:
        # Only with zeros can equal heads or tails hide a path.
        self._has_zeros = not graph.option_duration[:-1].all()

    @compiled
    def generate(self, graph: Graph, moves: Moves) -> None:
        stride = 1 + (graph.path_length - 1) // self.operations
        for i in range(graph.random.below(stride), graph.path_length, stride):
            v = graph.path[i]
            first, end = graph.option_start[v], graph.option_start[v + 1]
            fast = min(end, first + self.machines)
            for k in range(first, min(end, fast + 1)):
                option = k if k < fast else fast + graph.random.below(end - fast)
                if option != graph.option[v]:
                    self._insert(graph, moves, v, option)

    @compiled(inline=True)
    def _insert(self, graph: Graph, moves: Moves, v: int, option: int) -> None:
        sequence = graph.sequence
        first, last = _places(graph, v, graph.option_machine[option])
        ready, rest = graph.job_head(option), graph.job_tail(option)
        best, shortest = -1, NEVER
        for slot in range(first, last + 1):
            pred, succ = sequence[slot - 1], sequence[slot]
            if self._has_zeros and not graph.can_insert(v, pred, succ):
                continue
            if not self.best_place:
                moves.add(option, pred)
                continue
            through = max(ready, graph.machine_head(pred, option))
            through += max(rest, graph.machine_tail(option, succ))
            through = through * 4 + ((slot * 5 + graph.makespan + option) & 3)
            best, shortest = (pred, through) if through < shortest else (best, shortest)
        if best >= 0:
            moves.add(option, best)


@compiled(inline=True)
def _places(graph: Graph, v: int, machine: int) -> tuple[int, int]:
    """Return the first and last slot to insert at. Along a machine, heads rise and tails fall."""
    ready, rest = graph.head[graph.job_pred[v]], graph.tail[graph.job_succ[v]]
    sequence = graph.sequence
    # Two binary searches in step and without branches. Both start on the `none` before the first.
    early = long = graph.sequence_start[machine] - 1
    size = graph.sequence_end[machine] - early
    while size > 1:
        half = size >> 1
        early += half * (graph.head[sequence[early + half]] <= ready)
        long += half * (graph.tail[sequence[long + half]] > rest)
        size -= half
    return min(early, long) + 1, max(early, long) + 1
