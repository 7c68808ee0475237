"""Shops with people and tools: whole commands at 10 s, beside the listed values."""

import csv
import json
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import mean

from common import data_parser, print_table, solve_command

WORKER_PANEL = [
    *("Behnke15", "Behnke35", "Behnke60", "BrandimarteMk6", "BrandimarteMk10", "BrandimarteMk15"),
    *("ChambersBarnes21", "DPpaulli9", "DPpaulli15", "Hurinkedata46", "Hurinkrdata47"),
    "Hurinkvdata34",
]


def listed(folder: Path, column: str) -> dict[str, int]:
    rows = csv.DictReader((folder / "best_known.csv").read_text().splitlines())
    return {row["instance"]: int(row[column]) for row in rows if row[column]}


def rows(files: dict[Path, int], output: Path) -> Iterator[list[object]]:
    gaps = []
    for file, known in files.items():
        plan = output / f"{file.stem}.json"
        solve_command(file, "--time-limit", 10, "--output", plan)
        value = json.loads(plan.read_text())["makespan"]
        gaps.append(value / known - 1)
        yield [file.stem, known, value, f"{gaps[-1]:.2%}"]
    yield ["**mean gap**", "", "", f"**{mean(gaps):.2%}**"]


def first_schedules(data: Path) -> Iterator[list[object]]:
    for name, flags in (
        ("workers/Behnke60.fjs", ()),
        ("plants/staffed1200.json", ("--objective", "tardiness")),
    ):
        done = [solve_command(data / name, "--iterations", 0, *flags) for _ in range(3)]
        yield [Path(name).stem, f"{sorted(c.seconds for c in done)[1]:.1f}", done[-1].mebibytes]


if __name__ == "__main__":
    parser = data_parser(__doc__)
    parser.add_argument("suites", nargs="+", choices=["workers", "operators", "first"])
    parser.add_argument("--output", type=Path, help="a folder to keep the schedules in")
    args = parser.parse_args()
    workers, operators = args.data / "workers", args.data / "operators"
    suites = {
        "workers": {workers / f"{n}.fjs": listed(workers, "best_known")[n] for n in WORKER_PANEL},
        "operators": {
            operators / f"{n}.json": v for n, v in listed(operators, "best_known").items()
        },
    }
    with tempfile.TemporaryDirectory() as scratch:
        for suite in args.suites:
            if suite == "first":
                print_table(["to a first schedule", "seconds", "MiB"], first_schedules(args.data))
                continue
            found = rows(suites[suite], args.output or Path(scratch))
            print_table(["instance", "listed", "makespan", "gap"], found)
