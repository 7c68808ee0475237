"""Every line of public_interface.txt is a promise. Add lines; never change or remove one."""

import ast
import inspect
from pathlib import Path

import typer
from support import HARD, empty_moves, random_graph

import flexshop
import flexshop.testing
from flexshop.cli.app import app
from flexshop.components.handles import Evaluation, Neighborhoods
from flexshop.composition import config, hookspecs
from flexshop.experiments.bench.stored_runs import BenchmarkRun

PINNED = Path(__file__).with_name("public_interface.txt")


def signature(function):
    found = inspect.signature(getattr(function, "py_func", function))
    bare = [p.replace(annotation=p.empty) for p in found.parameters.values()]
    return str(inspect.Signature(bare)).replace("<factory>", "...")


def members(cls):
    if "__init__" in vars(cls) and not cls.__module__.startswith(
        ("flexshop.graph", "flexshop.components", "flexshop.composition")
    ):
        yield f"{cls.__name__}{signature(cls.__init__)}"  # the engine builds the others
    for name in dir(cls):
        if (
            not name.startswith("_")
            and not hasattr(BaseException, name)
            and not (issubclass(cls, str) and hasattr(str, name))
        ):
            member = getattr(cls, name)
            yield f"{cls.__name__}.{name}{signature(member) if callable(member) else ''}"


def interface():
    graph = random_graph(HARD)
    for module in (flexshop, flexshop.testing):
        for name in module.__all__:
            value = getattr(module, name)
            yield f"{module.__name__}.{name}{signature(value) if inspect.isfunction(value) else ''}"
            if inspect.isclass(value) and value.__module__.startswith("flexshop"):
                yield from members(value)
    for cls in (Neighborhoods, Evaluation, BenchmarkRun, type(graph.random)):
        yield from members(cls)
    for struct in (graph, empty_moves(graph), graph.solution()):
        fields = (name for name, _ in struct._numba_type_.fields if not name.startswith("_"))
        yield from (f"{type(struct).__name__}.{name}" for name in fields)
    hooks = {name: hook for name, hook in vars(hookspecs).items() if name.startswith("flexshop_")}
    yield from (f"hook {name}{signature(hook)}" for name, hook in hooks.items())
    yield from (f"key {key}" for key in [*config.KEYS, *(f"stop.{key}" for key in config.STOP)])
    for item in flexshop.plugins():
        if item["package"] == "flexshop":
            yield from (
                f"{item['kind']} {item['name']} {key}".strip() for key in ["", *item["parameters"]]
            )
    root = typer.main.get_command(app)
    for name, command in {"flexshop": root, **root.commands}.items():
        yield from (f"command {name} {word}" for p in command.params for word in p.opts)


def parameters(line):
    """Return a line's positional parameters in order, and its keyword-only ones."""
    found = ast.parse(f"def f{line[line.index('(') :]}: ...".replace("<", "'<").replace(">", ">'"))
    given = found.body[0].args
    defaults = [None] * (len(given.args) - len(given.defaults)) + given.defaults
    return [
        [(arg.arg, default and ast.unparse(default)) for arg, default in zip(*pair, strict=True)]
        for pair in ((given.args, defaults), (given.kwonlyargs, given.kw_defaults))
    ]


def extends(new, old):
    """Say whether every call of the old signature means the same to the new one."""
    if "(" not in old or new.partition("(")[0] != old.partition("(")[0] or "(" not in new:
        return False
    (places, keywords), (old_places, old_keywords) = parameters(new), parameters(old)
    added = places[len(old_places) :] + [p for p in keywords if p not in old_keywords]
    return (
        len(places) >= len(old_places)
        and all(old in (now, (now[0], None)) for old, now in zip(old_places, places, strict=False))
        and set(old_keywords) <= set(keywords)
        and all(default for _, default in added)
    )


def test_the_interface_is_pinned_and_keeps_every_promise():
    current, pinned = set(interface()), set(PINNED.read_text().splitlines())
    assert current - pinned == set()
    assert [old for old in pinned - current if not any(extends(new, old) for new in current)] == []


def test_a_signature_may_only_gain_optional_parameters():
    old = "f(a, b=1, *, c=2)"
    assert extends("f(a, b=1, d=0, *, e=3, c=2)", old)
    assert extends("f(a=0, b=1, *, c=2)", old)
    for broken in (
        "f(a, b, *, c=2)",
        "f(a, *, b=1, c=2)",
        "f(a, b=2, *, c=2)",
        "f(a, b=1)",
        "f(a, b=1, *, c=2, d)",
    ):
        assert not extends(broken, old)
