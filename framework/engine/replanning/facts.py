"""A schedule's rows as the times that rules and objectives read."""

from collections.abc import Callable, Mapping

import numpy as np

from ...graph.solution import Solution
from ...graph.timed.times import Frame
from ...model.result import ScheduledOperation
from ...model.values import Time


def enter_rows(
    frame: Frame,
    chosen: Solution,
    rows: Mapping[int, ScheduledOperation],
    ticks: Callable[[Time], int],
) -> list[int]:
    """Fill in the frame's past, but for the work, and return each machine's last operation.

    The rows are in order of time.
    """
    times, last = frame.past, dict[str, int]()
    times.option[:-1] = chosen.option
    times.resource[:-1] = np.where(chosen.resource < 0, frame.shop.resources.none, chosen.resource)
    for v, row in rows.items():
        times.start[v], times.end[v] = ticks(row.start), ticks(row.end)
        if (pred := last.get(str(row.machine))) is not None:
            times.machine_pred[v], times.machine_succ[pred] = pred, v
        last[str(row.machine)] = v
    return list(last.values())
