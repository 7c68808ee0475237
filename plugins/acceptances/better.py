"""Acceptance of what is no worse."""

from flexshop import Acceptance, Graph, Run, compiled, param


class Better(Acceptance):
    """Accept a lower cost, or an equal one."""

    name = "better"

    ties: bool = param(True, "Whether an equal cost is accepted, which lets it cross a plateau.")

    @compiled
    def accept(self, graph: Graph, run: Run, current: int, candidate: int) -> bool:
        return candidate < current or (self.ties and candidate == current)
