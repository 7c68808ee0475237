"""Blocking and no-wait shops: whole commands at 30 s, beside the listed values and CP-SAT."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import mean, median

from common import data_parser, print_table, solve_command
from resources import listed

import flexshop

_COPY = """
from flexshop import Constraint, compiled

class Copy(Constraint):
    name = "copy"

    def prepare(self, shop):
        self.most = shop.attribute("operation", "most", 10**9) * shop.scale

    @compiled
    def earliest(self, shop, times, v):
        latest = 0
        for x in shop.successors(v):
            latest = max(latest, times.start[x])
        return times.start_for(v, latest - self.most[v])
"""


def cp_sat(file: Path, seconds: float) -> int:
    """The textbook model, with none of flexshop's own."""
    from ortools.sat.python import cp_model

    shop, model = flexshop.read(file), cp_model.CpModel()
    horizon = sum(time for _, step in shop.operations() for time in step.durations.values())
    makespan, stays = model.new_int_var(0, horizon, ""), {m.name: [] for m in shop.machines}
    for job in shop.jobs:
        starts = [model.new_int_var(0, horizon, "") for _ in job.operations]
        for step, start, after in zip(job.operations, starts, [*starts[1:], makespan], strict=True):
            ((machine, time),) = step.durations.items()
            model.add(after >= start + time)
            if step.max_wait is not None:
                model.add(after <= start + time + step.max_wait)
            stay = model.new_int_var(time, horizon, "") if step.blocking else time
            end = after if step.blocking else start + time
            stays[machine].append(model.new_interval_var(start, stay, end, ""))
    for intervals in stays.values():
        model.add_no_overlap(intervals)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_time_in_seconds = 2, seconds
    solver.solve(model)
    return solver.value(makespan)


def rows(files: dict[Path, int], output: Path) -> Iterator[list[object]]:
    gaps = []
    for file, known in files.items():
        plan = output / f"{file.stem}.json"
        values = (
            solve_command(file, "--time-limit", 30, "--output", plan).makespan,
            cp_sat(file, 30),
        )
        gaps.append([value / known - 1 for value in values])
        yield [file.stem, known, *values]
    yield ["**mean gap**", "", *(f"**{mean(own):.2%}**" for own in zip(*gaps, strict=True))]


def copy_rows(file: Path, folder: Path) -> Iterator[list[object]]:
    """The copy takes its limits from attributes, and makes the same moves."""
    text = json.loads(file.read_text())
    for step in (step for job in text["jobs"] for step in job["operations"] if "max_wait" in step):
        step["attributes"] = {"most": step.pop("max_wait")}
    (bare := folder / "bare.json").write_text(json.dumps(text))
    (plugin := folder / "copy_rule.py").write_text(_COPY)
    sides = {file: {}, bare: {"plugins": [plugin], "constraints": "copy"}}
    rounds = [
        [flexshop.solve(shop, iterations=2000, threads=1, **more) for shop, more in sides.items()]
        for _ in range(9)
    ]
    rates = [[result.iterations / result.seconds for result in pair] for pair in rounds]
    medians = (f"{median(side):,.0f}" for side in zip(*rates, strict=True))
    yield [file.stem, *medians, f"{median(b / a for a, b in rates):.2f}"]


if __name__ == "__main__":
    parser = data_parser(__doc__)
    parser.add_argument("suites", nargs="+", choices=["blocking", "wait", "copy"])
    parser.add_argument("--output", type=Path, help="a folder to keep the schedules in")
    args = parser.parse_args()
    folder = args.data / "limits"
    with tempfile.TemporaryDirectory() as scratch:
        for suite in args.suites:
            if suite == "copy":
                found = copy_rows(folder / "la16_wait25.json", Path(scratch))
                print_table(["iterations a second", "`max_wait`", "a copy", "ratio"], found)
                continue
            known = listed(folder, "best_known")
            files = {folder / f"{name}.json": known[name] for name in known if suite in name}
            found = rows(files, args.output or Path(scratch))
            print_table(["instance", "listed", "flexshop", "CP-SAT"], found)
