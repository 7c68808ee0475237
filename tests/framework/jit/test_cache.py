import json

from support import HARD, command, saved

IDEA = """
import flexshop
from helper import shift

class Idea(flexshop.Start):
    name = "idea"

    @flexshop.compiled
    def build(self, graph, solution):
        for v in range(graph.operation_count):
            solution.order[v] = v
            solution.option[v] = min(graph.option_start[v] + shift(), graph.option_start[v + 1] - 1)
"""
HELPER = "import flexshop\n\n@flexshop.compiled\ndef shift():\n    return {}\n"


def test_an_edit_to_a_callee_in_another_file_is_never_missed(tmp_path):
    (tmp_path / "idea.py").write_text(f"# {tmp_path}\n{IDEA}")  # new to the cache on every run
    file, output = saved(tmp_path, HARD), tmp_path / "out.json"

    def run(shift):
        (tmp_path / "helper.py").write_text(HELPER.format(shift))
        options = "--plugin", tmp_path / "idea.py", "--set", "start=idea", "--iterations", 0
        done = command("solve", file, *options, "--output", output, PYTHONDONTWRITEBYTECODE=1)
        assert done.returncode == 0, done.stderr
        return json.loads(output.read_text())["makespan"], "Compiling" in done.stderr

    (fastest, compiled), (slowest, compiled_again), cached = run(0), run(1), run(0)
    assert fastest != slowest
    assert compiled
    assert compiled_again
    assert cached == (fastest, False)
