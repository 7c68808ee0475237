"""flexshop beside CP-SAT through PyJobShop, each on 2 threads. Needs `pip install pyjobshop`."""

from itertools import pairwise
from math import isfinite
from pathlib import Path
from statistics import mean

import pyjobshop
from common import (
    PANEL,
    TARDINESS_PANEL,
    data_parser,
    find,
    listed_tardiness,
    listed_values,
    print_table,
)

import flexshop

SECONDS, PROOF_SECONDS = 60, 10


def cp_sat(instance: flexshop.Instance, objective: str, seconds: int) -> pyjobshop.Result:
    model = pyjobshop.Model()
    machines = {machine.name: model.add_machine() for machine in instance.machines}
    for job in instance.jobs:
        parent = model.add_job(weight=job.weight, due_date=job.due)
        tasks = [model.add_task(parent) for _ in job.operations]
        for task, operation in zip(tasks, job.operations, strict=True):
            for machine, duration in operation.durations.items():
                model.add_mode(task, machines[machine], duration)
        for before, after in pairwise(tasks):
            model.add_end_before_start(before, after)
    if objective == "tardiness":
        model.set_objective(weight_total_tardiness=1)
    return model.solve(time_limit=seconds, num_workers=2, display=False)


def race(data: Path, names: list[str], listed: dict[str, int], objective: str) -> None:
    gaps = []

    def row(name: str) -> list[object]:
        instance = flexshop.read(find(data, name))
        ours = flexshop.solve(instance, objective=objective, time_limit=1, threads=2)
        values = ours.objectives[objective], cp_sat(instance, objective, SECONDS).objective
        if isfinite(values[1]):  # else CP-SAT has no schedule
            gaps.append([value / listed[name] - 1 for value in values])
        return [name, listed[name], *(f"{value:g}" for value in values)]

    print_table(["instance", "listed", "flexshop, 1 s", f"CP-SAT, {SECONDS} s"], map(row, names))
    print("| mean gap | |", *(f"{mean(column):.2%} |" for column in zip(*gaps, strict=True)))


def proofs(files: list[Path]) -> None:
    rows = []

    def row(file: Path) -> list[object]:
        instance = flexshop.read(file)
        ours = flexshop.solve(instance, "prove", time_limit=PROOF_SECONDS, threads=2)
        theirs = cp_sat(instance, "makespan", PROOF_SECONDS)
        closed = ours.status == "optimal", theirs.status == pyjobshop.SolveStatus.OPTIMAL
        rows.append((*closed, ours.makespan < theirs.objective, ours.makespan > theirs.objective))
        mine = ours.makespan, ours.lower_bound, f"{ours.seconds:.1f}"
        return [file.stem, *mine, f"{theirs.objective:g}", f"{theirs.lower_bound:g}"]

    print_table(["instance", "`prove`", "bound", "s", "PyJobShop", "bound"], map(row, files))
    header = ["instances", "`prove` closes", "PyJobShop closes", "shorter", "longer"]
    print_table(header, [[len(rows), *map(sum, zip(*rows, strict=True))]])


if __name__ == "__main__":
    parser = data_parser(__doc__)
    parser.add_argument("suite", choices=["makespan", "tardiness", "proofs"])
    args = parser.parse_args()
    if args.suite == "makespan":
        best = {name: values[1] for name, values in listed_values(args.data).items()}
        race(args.data, PANEL, best, "makespan")
    elif args.suite == "tardiness":
        race(args.data, TARDINESS_PANEL, listed_tardiness(args.data), "tardiness")
    else:
        proofs(sorted(args.data.glob("brandimarte/*")) + sorted(args.data.glob("hurink-edata/*")))
