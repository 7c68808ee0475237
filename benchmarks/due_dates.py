"""Weighted tardiness on Lawrence's job shops with Singer and Pinedo's due dates."""

from collections import defaultdict
from pathlib import Path

from common import data_parser, listed_tardiness, print_table

import flexshop


def solve(file: Path, seconds: float, output: Path) -> flexshop.Result:
    result = flexshop.solve(file, objective="tardiness", time_limit=seconds, threads=2)
    flexshop.write(result, output / f"{file.stem}-{seconds}s.json")
    return result


def by_size(folder: Path, known: dict[str, int], output: Path) -> None:
    sizes = defaultdict(list)
    for name, best in known.items():
        result = solve(folder / f"{name}.csv", 2, output)
        size = len(result.instance.jobs), len(result.instance.machines)
        sizes[size].append((result.objectives["tardiness"], best))
    rows = (
        [
            f"{jobs} × {machines}",
            len(pairs),
            sum(value <= best for value, best in pairs),
            f"{sum(value for value, _ in pairs) / sum(best for _, best in pairs) - 1:.2%}",
        ]
        for (jobs, machines), pairs in sizes.items()
    )
    print_table(["jobs × machines", "instances", "at or below best known", "gap of the sums"], rows)


if __name__ == "__main__":
    parser = data_parser(__doc__)
    parser.add_argument("--output", type=Path, default=Path("runs/tardiness"))
    args = parser.parse_args()
    args.output.mkdir(parents=True, exist_ok=True)
    folder, known = args.data / "tardiness", listed_tardiness(args.data)
    by_size(folder, known, args.output)
