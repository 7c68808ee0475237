"""Imports point one way, and plugins use only what is public."""

import ast

import pytest
from support import ROOT

import flexshop

LAYERS = [
    *("version", "errors", "files", "yaml_text", "model", "jit", "graph", "propagation"),
    *("components", "composition", "engine", "formats", "charts", "scaffold", "experiments"),
    *("testing", "api", "learn", "__init__", "cli", "__main__"),
]


def imports(path):
    """Yield each import that runs: those under TYPE_CHECKING do not."""
    tree = ast.parse(path.read_text("utf-8"))
    tree.body = [n for n in tree.body if not ast.unparse(n).startswith("if TYPE_CHECKING")]
    for node in ast.walk(tree):
        if isinstance(node, ast.ImportFrom):
            yield from ((node.level, node.module or "", alias.name) for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from ((0, alias.name, "") for alias in node.names)


def test_the_framework_imports_only_lower_layers():
    for path in (ROOT / "framework").rglob("*.py"):
        parts = path.relative_to(ROOT / "framework").with_suffix("").parts
        for level, module, name in imports(path):
            assert level or not module.startswith("flexshop"), path
            if level == len(parts):
                target = (module or name).partition(".")[0]
                assert LAYERS.index(target) <= LAYERS.index(parts[0]), (path, target)


@pytest.mark.parametrize("folder", ["plugins", "examples/plugin/src"])
def test_plugins_use_only_public_names(folder):
    for path in (ROOT / folder).rglob("*.py"):
        for level, module, name in imports(path):
            if not level and module.startswith("flexshop"):
                assert (module, name in flexshop.__all__) == ("flexshop", True), (path, name)
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Attribute) and node.attr.startswith("_"):
                assert ast.unparse(node.value) in ("self", "super()"), (path, node.lineno)
