"""What support for setups and release times costs a plain instance.

It races the real package against a copy whose `has_gaps` is the constant False, from which the
compiler removes every trace of them.
"""

import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path
from statistics import median

from common import data_parser, find, print_table

ROOT = Path(__file__).resolve().parent.parent
ROUNDS = 40
SERVE = """
import sys, flexshop
for line in sys.stdin:
    result = flexshop.solve(line.strip(), "tabu", threads=1, iterations=20_000)
    print(result.makespan, result.seconds, flush=True)
"""


def strip_gaps(folder: Path) -> None:
    shutil.copytree(ROOT / "framework", folder / "flexshop")
    shutil.copytree(ROOT / "configs", folder / "flexshop" / "configs")
    shutil.copytree(ROOT / "plugins", folder / "flexshop_plugins")
    for file in folder.rglob("*.py"):
        file.write_text(re.sub(r"\b(self|graph)\.has_gaps\b(?! =)", "False", file.read_text()))


def race(file: Path, servers: list[subprocess.Popen[str]]) -> str:
    ratios = []
    for _ in range(ROUNDS):
        answers = []
        for server in servers:
            print(file.resolve(), file=server.stdin, flush=True)
            answers.append(server.stdout.readline().split())
        (makespan, real), (same, bare) = answers
        assert makespan == same
        ratios.append(float(real) / float(bare))
    return f"{median(ratios) - 1:+.1%}"


if __name__ == "__main__":
    data = data_parser(__doc__).parse_args().data
    with tempfile.TemporaryDirectory() as copy, ExitStack() as stack:
        strip_gaps(Path(copy))
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        both = [
            stack.enter_context(subprocess.Popen([sys.executable, "-c", SERVE], cwd=cwd, **pipes))
            for cwd in (ROOT, copy)
        ]
        names = ("abz7_rdata", "mk10", "dpp18a", "behnke15")
        print_table(["instance", "extra time"], ([n, race(find(data, n), both)] for n in names))
