"""Whole `flexshop solve` commands on large files: makespan, wall time and peak memory (Linux)."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from common import print_table

import flexshop


def measure(argument: str, seconds: float) -> list[object]:
    file, _, reference = argument.rpartition("=")
    with tempfile.TemporaryDirectory() as folder:
        output = Path(folder, "result.json")
        command = [sys.executable, "-m", "flexshop", "solve", file, "--threads", "2"]
        command += ["--time-limit", str(seconds), "--output", str(output)]
        began = time.perf_counter()
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        usage = os.wait4(process.pid, 0)[2]
        wall = time.perf_counter() - began
        result = json.loads(output.read_text())
        assert flexshop.check(file, output)
    first_seconds, first = result["history"][0]
    return [
        Path(file).stem,
        f"{len(result['schedule']):,}",
        reference,
        f"{first / int(reference) - 1:.2%} at {first_seconds:.1f} s",
        result["makespan"],
        f"{result['makespan'] / int(reference) - 1:.2%}",
        f"{wall:.1f}",
        usage.ru_maxrss // 1024,
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", metavar="FILE=OPTIMUM")
    parser.add_argument("--seconds", type=float, default=60)
    args = parser.parse_args()
    header = [
        "instance",
        "operations",
        "reference",
        "first gap",
        "makespan",
        "gap",
        "wall s",
        "MiB",
    ]
    print_table(header, (measure(file, args.seconds) for file in args.files))
