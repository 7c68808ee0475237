"""flexshop at 1 s beside CP-SAT at 60 s, each on 2 threads. Needs `pip install pyjobshop`."""

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import pyjobshop
from common import PANEL, data_parser, find, print_table

import flexshop


def cp_sat(instance: flexshop.Instance, seconds: float) -> float:
    model = pyjobshop.Model()
    machines = {machine.name: model.add_machine() for machine in instance.machines}
    for job in instance.jobs:
        parent = model.add_job()
        tasks = [model.add_task(parent) for _ in job.operations]
        for task, operation in zip(tasks, job.operations, strict=True):
            for machine, duration in operation.durations.items():
                model.add_mode(task, machines[machine], duration)
        for before, after in pairwise(tasks):
            model.add_end_before_start(before, after)
    return float(model.solve(time_limit=seconds, num_workers=2, display=False).objective)


def rows(data: Path, seconds: float) -> Iterator[list[object]]:
    for name in PANEL:
        instance = flexshop.read(find(data, name))
        ours = flexshop.solve(instance, time_limit=1, threads=2).makespan
        theirs = cp_sat(instance, seconds)
        yield [name, ours, f"{theirs:g}".replace("inf", "none"), "yes" if ours <= theirs else "no"]


if __name__ == "__main__":
    parser = data_parser(__doc__)
    parser.add_argument("--seconds", type=float, default=60, help="for CP-SAT")
    args = parser.parse_args()
    header = ["instance", "flexshop 1 s", f"CP-SAT {args.seconds:g} s", "no worse"]
    print_table(header, rows(args.data, args.seconds))
