"""The plain case against another install of flexshop, in turns so that noise hits both."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import mean, median, stdev

import numpy as np
from common import PANEL, data_parser, find, flexible_sets, listed_values, print_table

ROUNDS, SEEDS = 15, 30
_RACER = """
import sys, flexshop
for line in sys.stdin:
    file, config = line.rstrip().split("|")
    result = flexshop.solve(file, config, threads=1, time_limit=0.5)
    print(result.iterations / result.seconds, flush=True)
"""
_WALKER = """
import sys, flexshop
for line in sys.stdin:
    file, seed = line.rstrip().split("|")
    result = flexshop.solve(file, "tabu", threads=1, iterations=100_000, seed=int(seed))
    print(result.makespan, flush=True)
"""
_SOLVER = """
import sys, flexshop
for line in sys.stdin:
    file, seconds, seed = line.rstrip().split("|")
    result = flexshop.solve(file, threads=2, time_limit=float(seconds), seed=int(seed))
    print(result.makespan, result.lower_bound, flush=True)
"""


@contextmanager
def _servers(pythons: list[str], script: str) -> Iterator[list[subprocess.Popen[str]]]:
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "bufsize": 1}
    with ExitStack() as stack:
        commands = ([python, "-P", "-c", script] for python in pythons)
        yield [stack.enter_context(subprocess.Popen(command, **pipes)) for command in commands]


def _ask(server: subprocess.Popen[str], question: object) -> str:
    print(question, file=server.stdin)
    return server.stdout.readline()


def rates(pythons: list[str], files: list[Path]) -> list[list[object]]:
    rows = []
    with _servers(pythons, _RACER) as servers:
        for file, config in [*((file, "tabu") for file in files), (files[0], "default")]:
            turns = range(ROUNDS + 1)
            pairs = [[float(_ask(s, f"{file}|{config}")) for s in servers] for _ in turns][1:]
            columns = (f"{median(column):,.0f}" for column in zip(*pairs, strict=True))
            ratio = median(new / old for old, new in pairs)
            label = f"`{config}` on {file.stem}, iterations a second"
            rows.append([label, *columns, f"{ratio:.2f}"])
    return rows


def equal_iterations(pythons: list[str], files: list[Path]) -> list[list[object]]:
    """Each mean has its standard error, since a faster iteration may be a worse one."""
    rows = []
    with _servers(pythons, _WALKER) as servers:
        for file in files:
            both = [[int(_ask(s, f"{file}|{seed}")) for seed in range(SEEDS)] for s in servers]
            columns = (f"{mean(runs):.1f} ± {stdev(runs) / SEEDS**0.5:.1f}" for runs in both)
            label = f"`tabu` on {file.stem}, makespan after 100,000 iterations"
            rows.append([label, *columns, f"{mean(both[1]) / mean(both[0]):.3f}"])
    return rows


def start_up(pythons: list[str], file: Path) -> list[list[object]]:
    def seconds(python: str, cache: str) -> float:
        words = python, "-P", "-m", "flexshop", "solve", file, "--iterations", "1", "--quiet"
        began = time.perf_counter()
        environment = os.environ | {"FLEXSHOP_CACHE_DIR": cache}
        subprocess.run(words, env=environment, check=True, capture_output=True)
        return time.perf_counter() - began

    with tempfile.TemporaryDirectory() as old, tempfile.TemporaryDirectory() as new:
        turns = [[*map(seconds, pythons, (old, new))] for _ in range(6)]
    later = [median(column) for column in zip(*turns[1:], strict=True)]
    both = {"first run, seconds": turns[0], "later runs, seconds": later}
    return [[label, f"{a:.2f}", f"{b:.2f}", f"{b / a:.2f}"] for label, (a, b) in both.items()]


def quality(pythons: list[str], data: Path, files: list[Path], limit: str) -> list[list[object]]:
    """One run on each instance, by both in turn."""
    known = listed_values(data)
    with _servers(pythons, _SOLVER) as servers:
        runs = [
            [[*map(int, _ask(s, f"{file}|{limit}|0").split())] for s in servers] for file in files
        ]
    (lower, best), runs = np.array([known[file.stem] for file in files]).T, np.array(runs).T
    makespan, bound = runs[0], runs[1]
    measures = {
        f"proved optimal, of {len(files)}": map(str, (makespan == bound).sum(axis=1)),
        "mean gap to best known": (f"{x:.3%}" for x in (makespan / best - 1).mean(axis=1)),
        "bound below the listed one": (f"{x:.2%}" for x in (1 - bound / lower).mean(axis=1)),
        "bounds above a best known value": map(str, (bound > best).sum(axis=1)),
    }
    return [[label, *values] for label, values in measures.items()]


def panel(pythons: list[str], data: Path) -> Iterator[list[object]]:
    """Three seeds at 10 s by both in turn, and one at 60 s by this install."""
    known, gaps = listed_values(data), []
    with _servers(pythons, _SOLVER) as servers:
        for name in PANEL:
            file, listed = find(data, name), known[name][1]
            short = [[_ask(s, f"{file}|10|{seed}") for s in servers] for seed in range(3)]
            columns = [*zip(*short, strict=True), [_ask(servers[1], f"{file}|60|0")]]
            means = [mean(int(answer.split()[0]) for answer in column) for column in columns]
            gaps.append([value / listed - 1 for value in means])
            yield [name, listed, *(f"{round(value, 1):g}" for value in means)]
    yield ["**mean gap**", "", *(f"**{gap:.2%}**" for gap in np.mean(gaps, axis=0))]


if __name__ == "__main__":
    parser = data_parser(__doc__)
    parser.add_argument("python", help="the interpreter that has the other install")
    parser.add_argument("suite", choices=["speed", "bounds", "panel"])
    args = parser.parse_args()
    both = [args.python, sys.executable]
    if args.suite == "speed":
        files = [find(args.data, name) for name in ("mk10", "abz7_rdata", "dpp18a", "mk06_setup")]
        rows = start_up(both, files[0]) + rates(both, files) + equal_iterations(both, files[:3])
        print_table(["", "other", "this", "ratio"], rows)
    elif args.suite == "bounds":
        files = [file for folder in flexible_sets(args.data) for file in sorted(folder.iterdir())]
        print_table(["at 2 s", "other", "this"], quality(both, args.data, files, "2"))
    else:
        header = ["instance", "listed", "other, 10 s", "10 s", "60 s"]
        print_table(header, panel(both, args.data))
