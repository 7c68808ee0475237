"""Record-to-record travel (Dueck)."""

from flexshop import Acceptance, Graph, Run, compiled, param


class RecordToRecord(Acceptance):
    """Accept what is within a margin of the best cost. The margin shrinks to nothing."""

    name = "record_to_record"

    margin: float = param(
        0.02,
        "The first margin, as a share of the best cost.",
        minimum=0,
        tune=(0.002, 0.2),
        log=True,
    )

    @compiled
    def accept(self, graph: Graph, run: Run, current: int, candidate: int) -> bool:
        best = run.best.cost
        allowed = self.margin * (1 - run.progress()) * abs(best)
        return candidate <= current or candidate - best <= allowed
