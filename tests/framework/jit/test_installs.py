"""Two installs, or two copies of a plugin, may share one cache."""

import os
import shutil
import subprocess
import sys

from support import ROOT

CALLER = """
import flexshop
from flexshop.engine.mistakes import failure
from flexshop.graph.graph import Graph
from flexshop.graph.problem.encoding import encode
from flexshop.graph.random import Random

@flexshop.compiled
def refuse():
    raise ValueError("no")

graph = Graph(encode(flexshop.generate()), Random(0))
for call in (lambda: graph.successor(-1, 0), refuse):
    try:
        call()
    except Exception as error:
        print(failure("it", error))
print(flexshop.__file__, sum(Graph.successor.stats.cache_hits.values()))
"""


def test_an_error_names_the_callers_own_line(tmp_path):
    for install, lead in (("a", ""), ("b", "\n" * 5)):
        folder, line = tmp_path / install, len(lead)
        shutil.copytree(ROOT / "framework", folder / "flexshop")
        (folder / "idea.py").write_text(lead + CALLER)
        done = subprocess.run(
            [sys.executable, "-c", "import idea"],
            cwd=folder,
            env=os.environ | {"FLEXSHOP_CACHE_DIR": str(tmp_path / "cache")},
            capture_output=True,
            text=True,
            check=True,
        )
        in_library, own, used = done.stdout.splitlines()
        assert in_library.endswith(f"({folder / 'idea.py'}, line {line + 13})")
        assert own.endswith(f"({folder / 'idea.py'}, line {line + 10})")
        assert used == f"{folder / 'flexshop' / '__init__.py'} {int(install == 'b')}"
