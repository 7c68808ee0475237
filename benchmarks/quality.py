"""Makespans of the default config with assembly and with setups, on 2 threads."""

from pathlib import Path

from common import data_parser

import flexshop


def main() -> None:
    parser = data_parser(__doc__)
    parser.add_argument("suites", nargs="+")
    parser.add_argument("--output", type=Path, default=Path("runs"))
    args = parser.parse_args()
    data = args.data
    # By suite: its instances, the seconds for a run, and the seeds.
    suites = {
        "assembly": lambda: ([data / "assembly"], 5, 1),
        "setups-small": lambda: (sorted(data.rglob("fattahi_setup*")), 2, 1),
        "setups-large": lambda: (sorted(data.rglob("*_setup.fjs")), 10, 1),
    }
    if unknown := set(args.suites) - set(suites):
        parser.error(f"{', '.join(unknown)}: choose among {', '.join(suites)}")
    for suite in args.suites:
        instances, seconds, seeds = suites[suite]()
        folder = data / "assembly" if suite == "assembly" else data
        benchmark = flexshop.bench(
            instances,
            output=args.output / suite,
            time_limit=seconds,
            seeds=seeds,
            threads=2,
            jobs=1,
            best_known=folder / "best_known.csv",
        )
        print(f"\n# {suite}\n{benchmark.summary}", flush=True)


if __name__ == "__main__":
    main()
