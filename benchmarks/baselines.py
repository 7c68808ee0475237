"""The textbook's algorithms on mk10, in 5 s on 2 threads."""

from common import data_parser, find, print_table
from tuning import BASELINES

import flexshop

if __name__ == "__main__":
    file = find(data_parser(__doc__).parse_args().data, "mk10")
    rows = (
        [
            f"`{config}`",
            *(
                flexshop.solve(file, config, time_limit=5, threads=2, seed=seed).makespan
                for seed in range(3)
            ),
        ]
        for config in BASELINES
    )
    print_table(["config", "seed 0", "seed 1", "seed 2"], rows)
