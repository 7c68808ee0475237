"""How much a replan changes after one rush order, and with no news."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from common import data_parser, print_table

import flexshop

SEEDS = range(2)


def rows(file: Path) -> Iterator[list[object]]:
    """A day later, a copy of a job comes in that weighs most and is due in three days."""
    shop = flexshop.read(file)
    old = flexshop.solve(shop, objective="tardiness", time_limit=60, threads=2)
    now, singles = 24 * 60, [job for job in shop.jobs if not job.after]
    weight = max(job.weight for job in shop.jobs)
    for seed in (*SEEDS, None):
        rush = replace(singles[seed or 0], name="rush", release=now, due=4 * now, weight=weight)
        jobs = [*shop.jobs, *[rush] * (seed is not None)]
        today = flexshop.Instance(jobs, **{key: getattr(shop, key) for key in _KEPT})
        free, stable = (
            flexshop.solve(
                today,
                objective="tardiness",
                start_from=old,
                now=now,
                stable=stable,
                time_limit=10,
                threads=2,
            )
            for stable in (False, True)
        )
        shares = (f"{r.replan.changed / r.replan.compared:.0%}" for r in (free, stable))
        above = stable.objectives["tardiness"] / free.objectives["tardiness"] - 1
        gain = stable.objectives["tardiness"] / old.objectives["tardiness"] - 1
        news = "no news" if seed is None else f"rush order {seed + 1}"
        yield [f"{file.stem}, {news}", *shares, f"{above:+.1%}", f"{gain:+.1%}"]


_KEPT = "machines", "resources", "setups", "transport", "shifts", "downtime", "start", "unit"

if __name__ == "__main__":
    data = data_parser(__doc__).parse_args().data / "plants"
    found = (row for name in ("plant120", "staffed120") for row in rows(data / f"{name}.json"))
    print_table(
        [
            "replan",
            "changed, free",
            "changed, stable",
            "stable against free",
            "against the old plan",
        ],
        found,
    )
