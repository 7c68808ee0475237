"""The paper's Table 1, and what each evaluator costs on the same t-moves."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from common import data_parser, find, print_table
from stopwatch import cycles, cycles_per_nanosecond

import flexshop
from flexshop import Evaluator, Graph, Moves, compiled
from flexshop_plugins import DeltaBound, Exact, Screened

# By instance: the printed makespans of TS1 and TS2, and the ratio of their evaluation times.
PRINTED = {
    "abz5": (1146, 1181, 8.1),
    "abz6": (933, 952, 8.0),
    "abz7": (637, 641, 19.9),
    "abz8": (635, 640, 20.4),
    "abz9": (647, 656, 22.1),
}
REPEATS = 20


class Recompute(Evaluator):
    """Exact as it is usually done: a pass of heads and one of tails for each moved operation."""

    def prepare(self, graph: Graph) -> None:
        self.head, self.tail = np.zeros((2, graph.operation_count + 1), np.int64)

    @compiled
    def evaluate(self, graph: Graph, moves: Moves) -> None:
        v, remaining = graph.none, 0
        for k in range(moves.count):
            if moves.operation[k] != v:
                v = moves.operation[k]
                remaining = self.without(graph, v)
            head = max(graph.head[graph.job_pred[v]], self.head[moves.pred[k]])
            tail = max(graph.tail[graph.job_succ[v]], self.tail[moves.succ[k]])
            moves.value[k] = max(remaining, head + graph.option_duration[moves.option[k]] + tail)

    @compiled(inline=True)
    def without(self, graph: Graph, v: int) -> int:
        head, tail, longest = self.head, self.tail, 0
        for x in range(graph.operation_count):
            head[x], tail[x] = graph.head[x], graph.tail[x]
        head[v], tail[v] = head[graph.job_pred[v]], tail[graph.job_succ[v]]
        for i in range(graph.rank[v] + 1, graph.operation_count):
            x = graph.order[i]
            pred = graph.machine_pred[v] if graph.machine_pred[x] == v else graph.machine_pred[x]
            head[x] = max(head[graph.job_pred[x]], head[pred]) + graph.duration[x]
        for i in range(graph.rank[v] - 1, -1, -1):
            x = graph.order[i]
            succ = graph.machine_succ[v] if graph.machine_succ[x] == v else graph.machine_succ[x]
            tail[x] = max(tail[graph.job_succ[x]], tail[succ]) + graph.duration[x]
        for job in range(graph.job_count):
            longest = max(longest, head[graph.job_start[job + 1] - 1])
        return longest


class Timer(Evaluator):
    """Stands in for the evaluator of a search, and times all four on each batch of moves."""

    name = "timer"
    totals = np.zeros(8, np.int64)  # four counts of cycles; batches, moves, tight and wrong values

    def prepare(self, graph: Graph) -> None:
        self.sums = Timer.totals
        self.delta, self.exact, self.screened, self.recompute = parts = (
            DeltaBound(),
            Exact(),
            Screened(),
            Recompute(),
        )
        for part in parts:
            part.prepare(graph)

    @compiled
    def evaluate(self, graph: Graph, moves: Moves) -> None:
        sums, values = self.sums, moves.value[: moves.count]
        sums[2] += timed(self.screened, graph, moves)
        sums[0] += timed(self.delta, graph, moves)
        bounds = values.copy()
        sums[3] += timed(self.recompute, graph, moves)
        recomputed = values.copy()
        sums[1] += timed(self.exact, graph, moves)
        sums[4] += 1
        for k in range(moves.count):
            sums[5] += 1
            sums[6] += bounds[k] == values[k]
            sums[7] += bounds[k] > values[k] or recomputed[k] != values[k]


@compiled
def timed(evaluator: Evaluator, graph: Graph, moves: Moves) -> int:
    began = cycles()
    for _ in range(REPEATS):
        evaluator.evaluate(graph, moves)
    return cycles() - began


def costs(instance: flexshop.Instance, iterations: int) -> tuple[np.ndarray, float]:
    """Return the nanoseconds a move of each evaluator, and the share of tight bounds."""
    Timer.totals[:] = 0
    flexshop.solve(instance, "paper-ts1", overrides={"evaluator": Timer}, iterations=iterations)
    *_, moves, tight, wrong = Timer.totals
    assert moves and not wrong
    return Timer.totals[:4] / (REPEATS * moves * cycles_per_nanosecond()), tight / moves


def makespans(data: Path) -> Iterator[list[object]]:
    for name, (ts1, ts2, _) in PRINTED.items():
        file = find(data, f"{name}_rdata")
        ours = [flexshop.solve(file, c, time_limit=2).makespan for c in ("paper-ts1", "paper-ts2")]
        yield [name, ts1, ours[0], ts2, ours[1]]


def ratios(data: Path) -> Iterator[list[object]]:
    for name, (_, _, printed) in PRINTED.items():
        times, tight = costs(flexshop.read(find(data, f"{name}_rdata")), 100_000)
        shares = (f"{times[column] / times[0]:.1f}" for column in (1, 3))
        yield [name, *(f"{time:.1f}" for time in times), *shares, printed, f"{tight:.0%}"]


def growth() -> Iterator[list[object]]:
    for jobs, machines in ((10, 10), (50, 20), (100, 100)):
        instance = flexshop.generate(jobs=jobs, machines=machines, operations=machines)
        times, tight = costs(instance, 10_000_000 // instance.operation_count)
        yield [f"{instance.operation_count:,}", *(f"{time:.1f}" for time in times), f"{tight:.0%}"]


if __name__ == "__main__":
    folder = data_parser(__doc__).parse_args().data
    print_table(
        ["instance", "TS1 printed", "`paper-ts1`", "TS2 printed", "`paper-ts2`"], makespans(folder)
    )
    columns = ["`delta_bound`", "`exact`", "`screened`", "recompute"]
    quotients = ["`exact` / Δ", "recompute / Δ", "printed"]
    print_table(["instance", *columns, *quotients, "Δ tight"], ratios(folder))
    print_table(["operations", *columns, "Δ tight"], growth())
