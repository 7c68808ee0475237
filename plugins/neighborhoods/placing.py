"""What `k_insertion` and `t_move` are in a shop with resources."""

from flexshop import NEVER, Graph, Lifting, Moves, Neighborhood, compiled


class Placing(Neighborhood):
    """Give a critical operation an option, a resource and a place in the order.

    A move is offered if no faster one has a path as short. One more is drawn at random, so that no
    solution is out of reach.
    """

    def __init__(self, operations: int, machines: int) -> None:
        super().__init__()
        self.operations, self.machines = operations, machines

    def prepare(self, graph: Graph) -> None:
        self._lifting = Lifting(graph)
        # Elsewhere, the shortest path through an operation says less about the cost.
        self._trusts_paths = graph.minimises_makespan and "calendars" not in graph.features
        self._shortest = self._its_duration = 0

    @compiled
    def generate(self, graph: Graph, moves: Moves) -> None:
        stride = 1 + (graph.path_length - 1) // self.operations
        for i in range(graph.random.below(stride), graph.path_length, stride):
            v = graph.path[i]
            self._lifting.lift(v)
            self._shortest = self._its_duration = NEVER
            first, end = graph.option_start[v], graph.option_start[v + 1]
            fast = min(end, first + self.machines)
            for option in range(first, fast):
                self._offer(graph, moves, option)
            if graph.option[v] >= fast:
                self._offer(graph, moves, graph.option[v])
            drawn = fast + graph.random.below(end - fast)
            if drawn < end and drawn != graph.option[v]:
                self._offer(graph, moves, drawn)
            if not self._trusts_paths:
                add_random(graph, moves, v)
        add_random(graph, moves, graph.path[graph.random.below(graph.path_length)])

    @compiled
    def _offer(self, graph: Graph, moves: Moves, option: int) -> None:
        table, needs = graph.resources, graph.resources.needs(option)
        least, fastest = self._lifting.aim(option), graph.option_duration[option]
        if not len(needs):
            self._add(graph, moves, option, -1, -1, fastest, NEVER)
        for need in needs:
            limit = NEVER
            for candidate in table.candidates(need):
                duration = table.duration(candidate, fastest)
                limit = min(limit, self._shortest) if duration >= self._its_duration else limit
                if least + duration >= limit:
                    break
                limit = self._add(graph, moves, option, need, candidate, duration, limit)

    @compiled(inline=True)
    def _add(
        self,
        graph: Graph,
        moves: Moves,
        option: int,
        need: int,
        candidate: int,
        duration: int,
        limit: int,
    ) -> int:
        """Offer the best place, if its path is below the limit. Return the new limit."""
        length, place = self._lifting.best_place(need, candidate, limit)
        # Most such moves only shuffle the critical path, and a search would never leave them.
        is_idle = (
            length == graph.makespan and duration >= graph.duration[graph.option_operation[option]]
        )
        if length == NEVER or is_idle or moves.count == moves.capacity:
            return limit
        moves.add_at(option, place, need, candidate)
        moves.length[moves.count - 1] = length
        if length < self._shortest:
            self._shortest, self._its_duration = length, duration
        return length


class Transferring(Neighborhood):
    """Move an operation to another machine or resource, at the first or last of its places.

    Those are η and ρ in the one order of all operations: every place between them is feasible.
    """

    def __init__(self, every_operation: bool, every_position: bool) -> None:
        super().__init__()
        self._every_operation, self._every_position = every_operation, every_position

    @compiled
    def generate(self, graph: Graph, moves: Moves) -> None:
        """An operation that is alone in its machine's block may begin or end one of a resource."""
        for block in range(graph.block_count):
            first, last = graph.block_start[block], graph.block_start[block + 1] - 1
            for i in range(first, last + 1, 1 if self._every_operation else max(1, last - first)):
                for option in graph.options(graph.path[i]):
                    self._transfer(graph, moves, graph.path[i], option)

    @compiled(inline=True)
    def _transfer(self, graph: Graph, moves: Moves, v: int, option: int) -> None:
        table, is_own, needs = (
            graph.resources,
            option == graph.option[v],
            graph.resources.needs(option),
        )
        if not is_own and not len(needs):
            self._add(graph, moves, option, -1, -1)
        for need in needs:
            now = graph.resource[v, need - needs.start]
            for candidate in table.candidates(need):
                if not is_own or table.candidate_resource[candidate] != now:
                    self._add(graph, moves, option, need, candidate)

    @compiled
    def _add(self, graph: Graph, moves: Moves, option: int, need: int, candidate: int) -> None:
        eta, rho = graph.places(graph.option_operation[option])
        for place in range(eta, rho + 1, 1 if self._every_position else rho - eta):
            if moves.count < moves.capacity:
                moves.add_at(option, place, need, candidate)


@compiled
def add_random(graph: Graph, moves: Moves, v: int) -> None:
    table, random, (first, last) = graph.resources, graph.random, graph.places(v)
    option = graph.option_start[v] + random.below(len(graph.options(v)))
    need = candidate = -1
    needs = table.needs(option)
    if len(needs):
        need = needs.start + random.below(len(needs))
        candidate = table.candidates(need).start + random.below(len(table.candidates(need)))
    if moves.count < moves.capacity:
        moves.add_at(option, first + random.below(last + 1 - first), need, candidate)
