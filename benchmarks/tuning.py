"""Tuning studies on instances outside the panels."""

from pathlib import Path
from typing import Any

from common import data_parser, find
from machine_shops import machine_shop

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
HERE = Path(__file__).parent


def settings(study: str, data: Path) -> dict[str, Any]:
    if study == "machine-shops":
        shops = [machine_shop(seed) for seed in range(14)]
        config = HERE / "machine-shops.yaml"
        return {"instances": shops[:6], "test": shops[6:], "config": config, "time_limit": 3}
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
    parser.add_argument("study", choices=["poor", "default", "machine-shops", *BASELINES])
    parser.add_argument("--output", type=Path, default=Path("runs"))
    args = parser.parse_args()
    output = args.output / f"tune-{args.study}"
    print(flexshop.tune(**settings(args.study, args.data), output=output, trials=40).summary)
