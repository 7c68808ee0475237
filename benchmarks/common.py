"""What the benchmark scripts share."""

import argparse
import csv
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

PANEL = [
    *("mk06", "mk10", "mk15", "abz7_rdata", "abz8_rdata", "abz9_rdata", "la29_vdata"),
    *("la40_edata", "dpp07a", "dpp13a", "dpp18a", "seti5xyz", "behnke15", "behnke56"),
]
TARDINESS_PANEL = [
    *("la07_f13", "la11_f13", "la14_f15", "la16_f13", "la22_f13", "la25_f13", "la26_f15"),
    *("la29_f13", "la31_f13", "la35_f15", "la37_f13", "la40_f13"),
]
_FLEXIBLE = ("barnes", "behnke", "brandimarte", "dauzere", "fattahi", "hurink", "kacem")


def data_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="the folder that holds the public instances")
    return parser


def find(data: Path, name: str) -> Path:
    """Return an instance's file, under its listed name or as FJSPLib stores it."""
    stem, _, variant = name.partition("_")
    for pattern in (f"{name}.*", f"{variant}/{stem}.*", f"{name.removeprefix('dpp')}.*"):
        for path in data.rglob(pattern.lstrip("/")):
            if path.suffix != ".json" or path.parent.name in ("plants", "shops"):
                return path
    raise SystemExit(f"{data} has no instance {name}")


def flexible_sets(data: Path) -> list[Path]:
    return [d for d in sorted(data.iterdir()) if d.is_dir() and d.name.startswith(_FLEXIBLE)]


def listed_values(data: Path) -> dict[str, tuple[int, int]]:
    """Return each instance's listed lower bound and best known makespan."""
    rows = csv.DictReader((data / "best_known.csv").read_text().splitlines())
    return {row["instance"]: (int(row["lower_bound"]), int(row["best_known"])) for row in rows}


def listed_tardiness(data: Path) -> dict[str, int]:
    rows = csv.DictReader((data / "tardiness" / "best_known.csv").read_text().splitlines())
    return {row["instance"]: int(row["best_known"]) for row in rows}


class Command(NamedTuple):
    makespan: int
    seconds: float
    mebibytes: int


def solve_command(file: Path, *flags: object, exit_code: int = 0) -> Command:
    """Run `flexshop solve` on 2 threads, with Python's start and end. The memory is Linux's."""
    words = [sys.executable, "-m", "flexshop", "solve", file, "--threads", 2, "--quiet", *flags]
    began = time.perf_counter()
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen(list(map(str, words)), **pipes) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - began
    if os.waitstatus_to_exitcode(status) != exit_code:
        raise SystemExit(output)
    makespan = 0 if exit_code else int(re.search(r"^makespan +(\d+)", output, re.MULTILINE)[1])
    return Command(makespan, seconds, usage.ru_maxrss // 1024)


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print Markdown, each row as soon as it is measured."""
    print(f"\n| {' | '.join(header)} |\n|:--|{'--:|' * (len(header) - 1)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
