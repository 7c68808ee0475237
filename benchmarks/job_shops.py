"""Whole `flexshop solve` commands on job shops of every shape, beside JSPLib's engines."""

import csv
from pathlib import Path

from common import data_parser, find, print_table, solve_command

ENGINES = "cp_optimizer", "cp_sat", "optalcp"


def measure(data: Path, listed: dict[str, str]) -> list[object]:
    best, engine = int(listed["best_known"]), min(int(listed[e]) for e in ENGINES if listed[e])
    run = solve_command(find(data, listed["instance"]), "--time-limit", 60)
    gaps = (f"{value / best - 1:.2%}" for value in (engine, run.makespan))
    return [listed["instance"], best, *gaps, run.makespan, f"{run.seconds:.0f}"]


if __name__ == "__main__":
    parser = data_parser(__doc__)
    parser.add_argument("names", nargs="*", help="only these rows")
    args = parser.parse_args()
    rows = csv.DictReader((args.data / "jobshop" / "engines.csv").read_text().splitlines())
    chosen = (row for row in rows if row["instance"] in args.names or not args.names)
    header = ["instance", "listed", "best engine", "flexshop", "makespan", "seconds"]
    print_table(header, (measure(args.data, row) for row in chosen))
