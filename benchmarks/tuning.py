"""Two tuning studies with 1 s runs, on instances outside the panel."""

from pathlib import Path

from common import data_parser, find

import flexshop

TRAIN = [
    *("mk07", "dpp06a", "dpp09a", "la22_rdata", "la30_rdata"),
    *("abz9_edata", "abz7_vdata", "seti5c12", "behnke14", "behnke59"),
]
HELD_OUT = [
    *("mk05", "dpp11a", "dpp14a", "la23_rdata"),
    *("la38_edata", "la21_vdata", "seti5xy", "behnke19"),
]
# By study: its config and its trials.
STUDIES = {
    "poor": (Path(__file__).parent.parent / "examples" / "poor-tabu.yaml", 40),
    "default": ("default", 40),
}

if __name__ == "__main__":
    parser = data_parser(__doc__)
    parser.add_argument("study", choices=STUDIES)
    parser.add_argument("--output", type=Path, default=Path("runs"))
    args = parser.parse_args()
    config, trials = STUDIES[args.study]
    tuning = flexshop.tune(
        [find(args.data, name) for name in TRAIN],
        config,
        test=[find(args.data, name) for name in HELD_OUT],
        output=args.output / f"tune-{args.study}",
        trials=trials,
        time_limit=1,
        best_known=args.data / "best_known.csv",
    )
    print(tuning.summary)
