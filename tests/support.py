"""References that share no code with the product, and helpers for its commands."""

import os
import subprocess
import sys
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path

import pytest
from typer.testing import CliRunner

import flexshop
from flexshop.cli.app import app
from flexshop.graph.budget import Budget
from flexshop.graph.problem import encode
from flexshop.graph.random import Random
from flexshop.testing import small_instance
from flexshop_plugins import RandomStart

ROOT = Path(__file__).parent.parent
SHARED = ROOT.parent / "shared"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the public data is absent")
COMMAND = [sys.executable, "-m", "flexshop"]
# Its optimum is above its lower bound, so a run on it never ends early.
HARD = flexshop.generate(jobs=10, machines=10, operations=10, flexibility=2, seed=1)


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


def saved(folder, instance, name="shop.json"):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    flexshop.write(instance, path)
    return path


def mixed_instances(count, size=4):
    """Half are plain, and half mix all the constraints."""
    features = flexshop.GAP_FEATURES
    return [small_instance(seed, features if seed % 2 else (), size=size) for seed in range(count)]


def random_graph(instance, seed=0):
    graph = flexshop.Graph(encode(instance), Random(seed))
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
    part = component(**parameters)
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
    steps = list(instance.operations())
    machine = {v: instance.machines[k] for k, sequence in enumerate(sequences) for v in sequence}
    arcs = {v: [] for v in machine}
    for a, b in pairwise(range(len(steps))):
        if steps[a][0] is steps[b][0]:
            arcs[b].append((a, instance.transport.get((machine[a].name, machine[b].name), 0)))
    for sequence in sequences:
        for a, b in pairwise(sequence):
            arcs[b].append((a, instance.setup_time(machine[a].name, steps[a], steps[b])))
    ends = {}
    try:
        for v in TopologicalSorter({v: [a for a, _ in arcs[v]] for v in arcs}).static_order():
            job, step = steps[v]
            start = max(job.release, machine[v].available, *(ends[a] + gap for a, gap in arcs[v]))
            ends[v] = start + step.durations[machine[v].name]
    except CycleError:
        return None
    return ends


def makespan_of(instance, sequences):
    ends = end_times(instance, sequences)
    return ends and max(ends.values())


def optimum(instance):
    """Try every order and every machine."""
    jobs, best = instance.jobs, float("inf")

    def extend(places, job_ends, machine_ends, makespan):
        nonlocal best
        if makespan >= best:
            return
        if all(place == len(job.operations) for place, job in zip(places, jobs, strict=True)):
            best = makespan
        for j, job in enumerate(jobs):
            for step in job.operations[places[j] : places[j] + 1]:
                for name, duration in step.durations.items():
                    ready, origin = job_ends.get(j, (job.release, None))
                    free, before = machine_ends[name]
                    free += instance.setup_time(name, before, (job, step)) if before else 0
                    end = max(ready + instance.transport.get((origin, name), 0), free) + duration
                    extend(
                        [place + (i == j) for i, place in enumerate(places)],
                        job_ends | {j: (end, name)},
                        machine_ends | {name: (end, (job, step))},
                        max(makespan, end),
                    )

    extend([0] * len(jobs), {}, {m.name: (m.available, None) for m in instance.machines}, 0)
    return best
