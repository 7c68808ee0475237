"""Tuning studies on instances outside the panels."""

from pathlib import Path
from typing import Any

from common import TARDINESS_PANEL, data_parser, find, listed_tardiness
from machine_shops import machine_shop, staffed_shop

import flexshop

TRAIN = [
    *("mk07", "dpp06a", "dpp09a", "la22_rdata", "la30_rdata"),
    *("abz9_edata", "abz7_vdata", "seti5c12", "behnke14", "behnke59"),
]
HELD_OUT = [
    *("mk05", "dpp11a", "dpp14a", "la23_rdata"),
    *("la38_edata", "la21_vdata", "seti5xy", "behnke19"),
]
BASELINES = ("iterated", "alns", "annealing", "genetic")
SHOPS = {"machine-shops": machine_shop, "staffed-shops": staffed_shop}
HERE = Path(__file__).parent


def _is_hard(name: str) -> bool:
    return int(name[2:4]) > 20 or 6 <= int(name[2:4]) <= 15


def settings(study: str, data: Path) -> dict[str, Any]:
    if study in SHOPS:
        shops, config = [SHOPS[study](seed) for seed in range(14)], HERE / f"{study}.yaml"
        return {"instances": shops[:6], "test": shops[6:], "config": config, "time_limit": 3}
    if study == "due-dates":
        known, folder = listed_tardiness(data), data / "tardiness"
        # Those of 10 jobs are solved at once, and a listed value of 0 gives no gap.
        names = [n for n in known if n not in TARDINESS_PANEL and known[n] and _is_hard(n)]
        files = [folder / f"{name}.csv" for name in names]
        return {
            "instances": files[::5],
            "test": files[1::5] + files[3::5],
            "config": HERE / "due-dates.yaml",
            "time_limit": 1,
            "best_known": folder / "best_known.csv",
        }
    step = 2 if study in BASELINES else 1  # they all get the same, smaller study
    return {
        "instances": [find(data, name) for name in TRAIN[::step]],
        "test": [find(data, name) for name in HELD_OUT[::step]],
        "config": HERE.parent / "examples" / "poor-tabu.yaml" if study == "poor" else study,
        "time_limit": 1,
        "best_known": data / "best_known.csv",
    }


if __name__ == "__main__":
    parser = data_parser(__doc__)
    parser.add_argument("study", choices=["poor", "default", *SHOPS, "due-dates", *BASELINES])
    parser.add_argument("--output", type=Path, default=Path("runs"))
    args = parser.parse_args()
    output = args.output / f"tune-{args.study}"
    print(flexshop.tune(**settings(args.study, args.data), output=output, trials=40).summary)
