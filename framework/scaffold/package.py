"""Fills the templates in."""

import keyword
import re
from importlib import resources, util
from pathlib import Path
from string import Template

from ..components.kinds import KINDS
from ..composition.registry import Registry
from ..errors import InputError, did_you_mean

# By each kind that has a template: the flags that put such a component in a run.
TRIALS = {
    **{
        kind: f"--config tabu --set {kind}"
        for kind in ("evaluator", "neighborhood", "search", "objective")
    },
    "constraint": "--constraint",
    "crossover": "--set search.crossover",
    **{kind: f"--config iterated --set search.{kind}" for kind in ("perturbation", "acceptance")},
}


def write_package(folder: Path, kind: str) -> Path:
    """Write the package, and return the path of its module."""
    module = folder.name.replace("-", "_").lower()
    if kind not in TRIALS:
        raise InputError(f"there is no template for '{kind}'; {did_you_mean(kind, TRIALS)}")
    if not re.fullmatch("[a-z]([a-z0-9_]*[a-z0-9])?", module) or keyword.iskeyword(module):
        raise InputError(f"'{folder.name}' cannot name a package: use letters, digits, '-' and '_'")
    if folder.exists():
        raise InputError(f"{folder} exists already")
    if util.find_spec(module) or module in [entry.cls.name for entry in Registry().entries(kind)]:
        raise InputError(f"'{module}' is the name of an installed module or {kind}: choose another")

    cls = module.title().replace("_", "") + kind.title()
    values = {"module": module, "cls": cls, "hook": KINDS[kind].hook, "base": kind.title()}
    files = {
        "pyproject.toml": ["pyproject"],
        f"src/{module}.py": [kind, "hook"],
        f"tests/test_{module}.py": ["test"],
    }
    templates = resources.files(__package__)
    for name, parts in files.items():
        text = "\n\n".join(templates.joinpath(f"{p}.template").read_text("utf-8") for p in parts)
        try:
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(Template(text).substitute(values), "utf-8")
        except OSError as error:
            raise InputError(f"cannot write {folder / name}: {error.strerror}") from None
    return folder / "src" / f"{module}.py"
