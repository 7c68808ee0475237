"""Two minutes on each open flexible instance. Schedules below the listed value are kept."""

from pathlib import Path

from common import data_parser, find, flexible_sets, listed_values, print_table

import flexshop

KEPT = Path(__file__).parent / "schedules"


def attempt(file: Path, lower: int, listed: int) -> list[object]:
    result = flexshop.solve(file, time_limit=120, threads=2, target=lower)
    path = KEPT / f"{file.stem}.json"
    if result.makespan < (flexshop.check(file, path).makespan if path.exists() else listed):
        flexshop.write(result, path)
    return [file.stem, lower, listed, result.makespan]


if __name__ == "__main__":
    parser = data_parser(__doc__)
    parser.add_argument("names", nargs="*", help="only these instances")
    args = parser.parse_args()
    known = listed_values(args.data)
    files = [file for folder in flexible_sets(args.data) for file in sorted(folder.iterdir())]
    files = [find(args.data, name) for name in args.names] or files
    rows = (attempt(file, *known[file.stem]) for file in files if len({*known[file.stem]}) > 1)
    print_table(["instance", "listed lower bound", "listed", "120 s"], rows)
