"""How well a time limit holds on huge files, in whole `flexshop solve` commands."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from common import data_parser, find, print_table, solve_command

import flexshop

ROUNDS = 3


def cases(data: Path, folder: Path) -> Iterator[tuple[str, Path, int, str]]:
    """Yield a label, the file, the time limit, and the output's suffix."""
    shop = flexshop.generate(jobs=2000, machines=100, operations=50, flexibility=2)
    for suffix in (".fjs", ".csv"):
        flexshop.write(shop, file := folder / f"shop{suffix}")
        for limit in (1, 5):
            yield f"100,000 operations from {suffix}", file, limit, ".csv"
    yield "tai_1000_1000_1, a million", find(data, "tai_1000_1000_1"), 5, ".csv"
    shop = flexshop.generate(jobs=1000, machines=100, operations=50, flexibility=1)
    flexshop.write(shop, file := folder / "shop.xlsx")
    yield "50,000 operations from and to .xlsx", file, 1, ".xlsx"
    with (file := folder / "over.csv").open("w") as out:
        out.write("job,operation,machine,duration\n")
        out.writelines(f"J{v // 100},{v % 100},M{v % 97},{1 + v % 89}\n" for v in range(1_100_000))
    yield "1,100,000 operations from .csv, which are refused", file, 5, ".csv"


def measure(label: str, file: Path, limit: int, suffix: str, folder: Path) -> list[object]:
    flags = "--time-limit", limit, "--output", folder / f"plan{suffix}"
    code = 2 if "refused" in label else 0
    runs = [solve_command(file, *flags, exit_code=code) for _ in range(ROUNDS)]
    return [label, limit, f"{median(r.seconds for r in runs):.1f}", max(r.mebibytes for r in runs)]


if __name__ == "__main__":
    data = data_parser(__doc__).parse_args().data
    with tempfile.TemporaryDirectory() as name:
        rows = (measure(*case, Path(name)) for case in cases(data, Path(name)))
        print_table(["", "limit", "seconds", "MiB"], rows)
