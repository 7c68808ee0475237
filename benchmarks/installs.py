"""Measures this install. With `--against`, another takes turns with it, so that noise hits both."""

import csv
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
from common import (
    PANEL,
    TARDINESS_PANEL,
    data_parser,
    find,
    flexible_sets,
    listed_tardiness,
    listed_values,
    print_table,
)
from machine_shops import machine_shop
from scipy.stats import ttest_1samp

import flexshop

ROUNDS, SEEDS, FIRST_RUNS = 15, 30, 2
HELD_OUT_SHOPS = range(100, 130)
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
    file, seconds, seed, goal = line.rstrip().split("|")
    limit = float(seconds)
    result = flexshop.solve(file, objective=goal, threads=2, time_limit=limit, seed=int(seed))
    print(result.objectives[goal], result.bounds[goal], flush=True)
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


def _ratio(rounds: list[list[float]]) -> list[str]:
    """Return the median of the rounds' own ratios, if there are two installs."""
    return [f"{median(new / old for old, new in rounds):.2f}"] if len(rounds[0]) > 1 else []


def rates(pythons: list[str], files: list[Path]) -> list[list[object]]:
    rows = []
    with _servers(pythons, _RACER) as servers:
        for file, config in [*((file, "tabu") for file in files), (files[0], "default")]:
            turns = range(ROUNDS + 1)
            pairs = [[float(_ask(s, f"{file}|{config}")) for s in servers] for _ in turns][1:]
            columns = (f"{median(column):,.0f}" for column in zip(*pairs, strict=True))
            label = f"`{config}` on {file.stem}, iterations a second"
            rows.append([label, *columns, *_ratio(pairs)])
    return rows


def equal_iterations(pythons: list[str], files: list[Path]) -> list[list[object]]:
    """Each mean has its standard error, since a faster iteration may be a worse one."""
    rows = []
    with _servers(pythons, _WALKER) as servers:
        for file in files:
            both = [[int(_ask(s, f"{file}|{seed}")) for seed in range(SEEDS)] for s in servers]
            columns = (f"{mean(runs):.1f} ± {stdev(runs) / SEEDS**0.5:.1f}" for runs in both)
            label = f"`tabu` on {file.stem}, makespan after 100,000 iterations"
            rows.append([label, *columns, *_ratio([[*map(mean, both)]])])
    return rows


def start_up(pythons: list[str], file: Path) -> list[list[object]]:
    """Whole commands. Each begins with an empty cache."""
    example = Path(__file__).parent.parent / "examples" / "gearboxes.xlsx"
    readme = example, "--objective", "tardiness", "--output", "plan.xlsx", "--gantt", "plan.html"
    commands = {
        "the README's `solve`": ("solve", *readme),
        f"`solve` of {file.stem} for 1 s": ("solve", file, "--time-limit", "1"),
        "`--version`": ("--version",),
    }

    def seconds(python: str, folder: str, words: tuple[object, ...]) -> float:
        began, environment = time.perf_counter(), os.environ | {"FLEXSHOP_CACHE_DIR": folder}
        command = [python, "-P", "-m", "flexshop", *map(str, words)]
        subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
        return time.perf_counter() - began

    rows = []
    for label, words in commands.items():
        turns: dict[str, list[list[float]]] = {"first time": [], "later": []}
        for _ in range(FIRST_RUNS):
            with tempfile.TemporaryDirectory() as old, tempfile.TemporaryDirectory() as new:
                for when in ("first time", "later", "later"):
                    turns[when].append([*map(seconds, pythons, (old, new), (words, words))])
        for when, pairs in list(turns.items())[words[0] != "solve" :]:
            columns = (f"{median(column):.2f}" for column in zip(*pairs, strict=True))
            rows.append([f"{label}, {when}, seconds", *columns, *_ratio(pairs)])
    return rows


def quality(pythons: list[str], data: Path, files: list[Path], limit: str) -> list[list[object]]:
    """One run on each instance, by both in turn."""
    known = listed_values(data)
    with _servers(pythons, _SOLVER) as servers:
        runs = [
            [[*map(int, _ask(s, f"{file}|{limit}|0|makespan").split())] for s in servers]
            for file in files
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


def side_by_side(
    pythons: list[str], data: Path, known: dict[str, int], objective: str, limit: int, seeds: int
) -> Iterator[list[object]]:
    """Each seed by both in turn."""
    gaps = []
    with _servers(pythons, _SOLVER) as servers:
        for name, listed in known.items():
            file = find(data, name)
            for server in servers:  # so that neither is timed while the other compiles
                _ask(server, f"{file}|0.01|0|{objective}")
            runs = [
                [_ask(s, f"{file}|{limit}|{n}|{objective}") for s in servers] for n in range(seeds)
            ]
            means = [
                mean(int(run.split()[0]) for run in column) for column in zip(*runs, strict=True)
            ]
            gaps.append([value / listed - 1 for value in means])
            yield [name, listed, *(f"{round(value, 1):.10g}" for value in means)]
    yield ["**mean gap**", "", *(f"**{gap:.2%}**" for gap in np.mean(gaps, axis=0))]


def held_out_shops(pythons: list[str]) -> list[list[object]]:
    """Machine shops that no study has seen, at 3 s."""
    changes = []
    with _servers(pythons, _SOLVER) as servers, tempfile.TemporaryDirectory() as folder:
        for seed in HELD_OUT_SHOPS:
            flexshop.write(machine_shop(seed), file := Path(folder, f"{seed}.json"))
            for server in servers:
                _ask(server, f"{file}|0.01|0|tardiness")
            old, new = (int(_ask(s, f"{file}|3|0|tardiness").split()[0]) for s in servers)
            changes.append(new / max(1, old) - 1 if new or old else 0)
    low, high = ttest_1samp(changes, 0).confidence_interval()
    better = sum(change < 0 for change in changes)
    return [[len(changes), better, f"{mean(changes):.2%}", f"{low:.2%} to {high:.2%}"]]


def _panels(data: Path) -> dict[str, tuple[dict[str, int], str, int, int]]:
    """By suite: the listed values, the objective, the seconds and the seeds."""
    makespans = {name: best for name, (_, best) in listed_values(data).items()}
    tardiness = listed_tardiness(data)
    large = ["dmu76", "tai_100_100_1", *(name for name in makespans if name.startswith("dct"))]
    plants = csv.DictReader((data / "plants" / "best_known.csv").read_text().splitlines())
    shops = {row["instance"]: int(row["tardiness"]) for row in plants}
    return {
        "panel": ({name: makespans[name] for name in PANEL}, "makespan", 10, 3),
        "large": ({name: makespans[name] for name in large}, "makespan", 60, 1),
        "tardiness": ({name: tardiness[name] for name in TARDINESS_PANEL}, "tardiness", 10, 3),
        "plants": ({n: v for n, v in shops.items() if n.startswith("plant")}, "tardiness", 10, 3),
        "staffed": ({n: v for n, v in shops.items() if n.startswith("staff")}, "tardiness", 10, 3),
    }


if __name__ == "__main__":
    parser = data_parser(__doc__)
    suites = "start speed bounds held-out panel large tardiness plants staffed"
    parser.add_argument("suite", choices=suites.split())
    parser.add_argument("--against", metavar="PYTHON", help="the interpreter of another install")
    parser.add_argument("--seconds", type=int, help="for each run of a panel")
    args = parser.parse_args()
    pythons, data = [*filter(None, [args.against]), sys.executable], args.data.resolve()
    names = ["other", "this"] if args.against else ["flexshop"]
    with_ratio = ["", *names, *["ratio"] * bool(args.against)]
    if args.suite == "start":
        print_table(with_ratio, start_up(pythons, find(data, "mk10")))
    elif args.suite == "speed":
        files = [find(data, name) for name in ("mk10", "abz7_rdata", "dpp18a", "mk06_setup")]
        print_table(with_ratio, rates(pythons, files) + equal_iterations(pythons, files[:3]))
    elif args.suite == "held-out":
        if not args.against:
            parser.error("these shops have no listed values, so they need --against")
        print_table(["shops", "better on", "change", "95% interval"], held_out_shops(pythons))
    elif args.suite == "bounds":
        files = [file for folder in flexible_sets(data) for file in sorted(folder.iterdir())]
        print_table(["at 2 s", *names], quality(pythons, data, files, "2"))
    else:
        known, objective, seconds, seeds = _panels(data)[args.suite]
        rows = side_by_side(pythons, data, known, objective, args.seconds or seconds, seeds)
        print_table(["instance", "listed", *names], rows)
