"""Wall time of `flexshop solve --iterations 1`: with an empty cache, and for other mixes after."""

import os
import subprocess
import sys
import tempfile
import time
from statistics import median

from common import data_parser, find, print_table

MIXES = [
    "--config default",
    "--config paper-ts1",
    "--config vns --set evaluator=screened --set start=random",
    "--config tabu --set search=descent --set neighborhood=n5 --set evaluator=delta_bound",
]

if __name__ == "__main__":
    file = find(data_parser(__doc__).parse_args().data, "abz7_rdata")
    with tempfile.TemporaryDirectory() as cache:

        def seconds(mix: str) -> float:
            command = [sys.executable, "-m", "flexshop", "solve", file, "--iterations", "1"]
            environment = os.environ | {"FLEXSHOP_CACHE_DIR": cache}
            began = time.perf_counter()
            subprocess.run(
                [*command, *mix.split()], env=environment, check=True, capture_output=True
            )
            return time.perf_counter() - began

        rows = [["first run", f"{seconds(MIXES[0]):.1f}"]]
        rows += ([f"`{mix}`", f"{median(seconds(mix) for _ in range(5)):.2f}"] for mix in MIXES)
        print_table(["run", "seconds"], rows)
