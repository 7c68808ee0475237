"""References that share no code with the product, and helpers for its commands."""

import os
import signal
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest
from reference import Reference
from staffed_reference import StaffedReference
from typer.testing import CliRunner

import flexshop
from flexshop.cli.app import app
from flexshop.graph.budget import Budget
from flexshop.graph.building import build_graph
from flexshop.graph.problem.encoding import encode
from flexshop.graph.random import Random
from flexshop.testing import small_instance
from flexshop_plugins import RandomStart

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the public data is absent")
COMMAND = [sys.executable, "-m", "flexshop"]
# Its optimum is above its lower bound, so a run on it never ends early.
HARD = flexshop.generate(jobs=10, machines=10, operations=10, flexibility=2, seed=1)
_REFERENCES = {}


def public_flexible_shops():
    """The worker files end in .fjs too, but hold another problem."""
    return [p for p in sorted(SHARED.glob("instances/*/*.fjs")) if p.parent.name != "workers"]


def cli(*words):
    return CliRunner().invoke(app, [str(word) for word in words], catch_exceptions=False)


def command(*words, cwd=None, **environment):
    return subprocess.run(
        [*COMMAND, *map(str, words)],
        capture_output=True,
        text=True,
        cwd=cwd,
        env=os.environ | {key: str(value) for key, value in environment.items()},
        timeout=120,
        check=False,
    )


def interruptible(*words, cwd=None):
    """Start a command that heeds SIGINT, which a shell's background job would ignore."""
    return subprocess.Popen(
        [*COMMAND, *map(str, words)],
        cwd=cwd,
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def saved(folder, instance, name="shop.json"):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    flexshop.write(instance, path)
    return path


def mixed_instances(count, size=4, features=flexshop.SHOP_FEATURES):
    """A third are plain, a third mix the gaps, and a third mix all of the features."""
    mixes = (), flexshop.GAP_FEATURES, features
    return [small_instance(seed, mixes[seed % 3], size=size) for seed in range(count)]


# Few enough operations to try every schedule.
TINY = [i for i in mixed_instances(330, size=3) if 3 <= i.operation_count <= 5]
TINY = [i for n, i in enumerate(TINY) if len(i.features) > 1 or n % 4 == 0]


@cache
def staffed_shops(count, size=4):
    made = (small_instance(seed, flexshop.RESOURCE_FEATURES, size=size) for seed in range(count))
    return [shop for shop in made if "resources" in shop.features]


@cache
def tiny_staffed_shops(seeds=120):
    """Few enough operations and choices to try every schedule."""
    shops = (shop for shop in staffed_shops(seeds, size=3) if 3 <= shop.operation_count <= 4)
    return [shop for shop in shops if reference(shop).choices() <= 300]


def objective_graph(instance, objective, seed=0):
    return flexshop.stepper(instance, {"start": "random"}, objective=objective, seed=seed).graph


def random_graph(instance, seed=0):
    graph = build_graph(encode(instance), Random(seed))
    solution = graph.solution()
    RandomStart().build(graph, solution)
    graph.load(solution)
    return graph


def graph_with(instance, sequences):
    """Return the graph whose machines run these operations, by number."""
    graph = random_graph(instance)
    solution = graph.solution()
    solution.order[:] = list(end_times(instance, sequences))
    for machine, sequence in enumerate(sequences):
        for v in sequence:
            solution.option[v] = option_on(graph, v, machine)
    graph.load(solution)
    return graph


def option_on(graph, v, machine):
    return next(o for o in graph.options(v) if graph.option_machine[o] == machine)


def empty_moves(graph):
    return flexshop.Moves(graph, Budget())


def prepared(component, graph, **parameters):
    part = component(**parameters).specialise(graph)
    part.prepare(graph)
    return part


def generated(neighborhood, graph, **parameters):
    moves = empty_moves(graph)
    prepared(neighborhood, graph, **parameters).generate(graph, moves)
    return moves


def listed(graph, moves):
    """Return the moves as (operation, machine, predecessor or None)."""
    return [
        (int(moves.operation[k]), int(graph.option_machine[moves.option[k]]), pred)
        for k in range(moves.count)
        for pred in [None if moves.pred[k] == graph.none else int(moves.pred[k])]
    ]


def sequences_of(graph):
    spans = zip(graph.sequence_start, graph.sequence_end, strict=True)
    return [graph.sequence[start:end].tolist() for start, end in spans]


def moved(sequences, v, machine, pred):
    result = [[x for x in sequence if x != v] for sequence in sequences]
    result[machine].insert(0 if pred is None else result[machine].index(pred) + 1, v)
    return result


def every_move(graph):
    sequences = sequences_of(graph)
    for option in range(graph.option_count):
        v, machine = int(graph.option_operation[option]), int(graph.option_machine[option])
        for pred in [None, *sequences[machine]]:
            if pred != v:
                yield option, v, machine, pred


def end_times(instance, sequences):
    """Return each operation's end, in a topological order, or None for a cycle."""
    placed = reference(instance).schedule(sequences)
    return placed and {v: row[2] for v, row in placed.items()}


def makespan_of(instance, sequences):
    ends = end_times(instance, sequences)
    return ends and max(ends.values())


def optimum(instance):
    return min(values["makespan"] for values in reference(instance).all_values())


def reference(instance):
    if id(instance) not in _REFERENCES:  # a reference keeps its instance, and so its id, alive
        _REFERENCES[id(instance)] = (StaffedReference if instance.resources else Reference)(
            instance
        )
    return _REFERENCES[id(instance)]
