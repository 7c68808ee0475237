"""A component's view of those that it uses, whichever they are."""

from collections.abc import Sequence

from ..graph.arrays import ticks
from ..graph.graph import Graph
from ..graph.moves import Moves
from ..graph.solution import Solution
from ..jit.intrinsics import struct_like
from ..jit.kernels import compiled
from ..jit.link import Link
from ..jit.struct import Struct
from .run import Run

# Under another objective than the makespan, this many paths are tried before there are no moves.
_PATHS = 50


class Neighborhoods(Struct):
    """The config's neighborhoods, in its order. Nested in another, they add to the buffer."""

    def __init__(self, links: Sequence[Link], *, nested: bool = False) -> None:
        self._nested = nested
        # Where each one's moves end in the latest batch, and how many moves the graph had made.
        self._ends, self._made_at = ticks([0] * len(links)), 0
        self.count = len(links)
        self._links = links
        self._first = links[0]
        self._addresses = ticks([link._address for link in links])

    @compiled(inline=True)
    def generate(self, graph: Graph, moves: Moves) -> None:
        """Replace the buffer's moves by those of all the neighborhoods."""
        self._generate(0, self.count, graph, moves)

    @compiled(inline=True)
    def generate_from(self, index: int, graph: Graph, moves: Moves) -> None:
        """Replace the buffer's moves by those of one neighborhood."""
        if not 0 <= index < self.count:
            raise IndexError("there is no neighborhood with this index")
        self._generate(index, index + 1, graph, moves)

    @compiled(inline=True)
    def _generate(self, first: int, end: int, graph: Graph, moves: Moves) -> None:
        moves.count *= self._nested
        self._made_at = graph._move_count
        for _ in range(_PATHS):
            for index in range(self.count):
                if first <= index < end:
                    struct_like(self._first, self._addresses[index]).call((graph, moves))
                self._ends[index] = moves.count
            if moves.count or self._nested or not graph._redraw_path():
                return


class Evaluation(Struct):
    """The config's evaluator."""

    def __init__(self, evaluate: Link, refine: Link | None, accuracy: str) -> None:
        self.is_exact = accuracy == "exact"
        self.is_lower_bound = accuracy in ("exact", "lower_bound")
        self._evaluate = evaluate
        self._refines = refine is not None
        self._refine = refine or evaluate  # a field needs a type, even if it is never called

    @compiled(inline=True)
    def evaluate(self, graph: Graph, moves: Moves) -> None:
        """Give every move its value."""
        self._evaluate.call((graph, moves))

    @compiled(inline=True)
    def refine(self, graph: Graph, moves: Moves, k: int) -> bool:
        """Ask before making move k. True means that values rose: choose again."""
        if not 0 <= k < moves.count:
            raise IndexError("there is no move with this index")
        return self._refines and not moves.abandoned() and self._refine.call((graph, moves, k)) != 0


class Building(Struct):
    """A start that another component builds on."""

    def __init__(self, link: Link) -> None:
        self._link = link

    @compiled
    def build(self, graph: Graph, solution: Solution) -> None:
        """Fill the solution."""
        graph._forget_resources(solution)
        self._link.call((graph, solution))


class Crossing(Struct):
    """The config's crossover."""

    def __init__(self, link: Link) -> None:
        self._link = link

    @compiled
    def cross(self, graph: Graph, first: Solution, second: Solution, child: Solution) -> None:
        """Fill the child, and load it into the graph."""
        graph._forget_resources(child)
        self._link.call((graph, first, second, child))
        graph._inherit_resources(first, second, child)
        self._link.busy = True  # a child that does not load is the crossover's fault
        graph.load(child)
        self._link.busy = False


class Perturbations(Struct):
    """The config's perturbations, in its order."""

    def __init__(
        self, graph: Graph, perturb: Sequence[Link], propose: Sequence[Link | None]
    ) -> None:
        self.count = len(perturb)
        self._links, self._first = (*perturb, *propose), perturb[0]
        self._perturb = ticks([link._address for link in perturb])
        self._propose = ticks([link._address if link else 0 for link in propose])
        # What was proposed. If the perturbation had to be made instead, what there was before it.
        self._solution = Solution(graph.operation_count, graph.resources.width)
        self._proposer = self._checkpoint = 0

    @compiled(inline=True)
    def perturb(self, graph: Graph) -> None:
        """Apply one of them, at random."""
        self.perturb_with(graph.random.below(self.count), graph)

    @compiled(inline=True)
    def perturb_with(self, index: int, graph: Graph) -> None:
        """Apply one of them."""
        self._require(index)
        struct_like(self._first, self._perturb[index]).call((graph,))

    @compiled
    def propose(self, index: int, graph: Graph) -> int:
        """Return the cost that one of them leads to, or `NEVER` for no change. Then `settle`."""
        self._require(index)
        self._proposer = self._propose[index]
        if self._proposer:
            return int(struct_like(self._first, self._proposer).call((graph, self._solution)))
        graph.save(self._solution)
        self._checkpoint = graph.checkpoint()
        self.perturb_with(index, graph)
        return graph.cost

    @compiled
    def settle(self, graph: Graph, accepted: bool) -> None:
        """Leave the graph at the solution that was proposed, or at the one before."""
        if self._proposer and accepted:
            link = struct_like(self._first, self._proposer)
            link.busy = True
            graph.load(self._solution)
            link.busy = False
        elif not (self._proposer or accepted):
            if graph._can_roll_back(self._checkpoint):
                graph.rollback(self._checkpoint)
            else:
                graph.load(self._solution)

    @compiled(inline=True)
    def _require(self, index: int) -> None:
        if not 0 <= index < self.count:
            raise IndexError("there is no perturbation with this index")


class Accepting(Struct):
    """The config's acceptance."""

    def __init__(self, accept: Link, reset: Link | None) -> None:
        self._accept = accept
        self._resets = reset is not None
        self._reset = reset or accept  # a field needs a type, even if it is never called

    @compiled(inline=True)
    def reset(self, graph: Graph) -> None:
        """Call this when the search begins."""
        if self._resets:
            self._reset.call((graph,))

    @compiled(inline=True)
    def accept(self, graph: Graph, run: Run, current: int, candidate: int) -> bool:
        """Say whether to go on from the candidate."""
        return self._accept.call((graph, run, current, candidate)) != 0
