"""The commands for components: `plugins`, `config`, `schema` and `new-plugin`."""

import json
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from ..api.configs import describe_config
from ..composition.catalogue import config_schema, describe
from ..composition.registry import Registry
from ..scaffold.package import TRIALS, write_package
from . import options
from .console import say


def plugins(
    as_json: Annotated[bool, Option("--json", help="Print a JSON list.")] = False,
    plugin: options.Plugins = None,
) -> None:
    """List the components, with their packages, parameters and tuning ranges."""
    listing = [describe(entry) for entry in Registry(plugin or ()).entries()]
    if as_json:
        print(json.dumps(listing, indent=2, default=str))
        return
    for item in listing:
        say(f"{item['kind']} {item['name']}  ({item['package']} {item['version']})")
        say(f"    {item['description']}")
        for key, parameter in item["parameters"].items():
            setting = f"{key} = {parameter['default']}{_ranges(parameter)}"
            say(f"    {setting}  {parameter['description']}")


def _ranges(parameter: dict[str, Any]) -> str:
    words = [
        f"{key} {parameter[key]}" for key in ("minimum", "maximum", "choices") if key in parameter
    ]
    if isinstance(tune := parameter.get("tune"), dict):
        words.append(f"tuned from {tune['low']} to {tune['high']}{' (log)' * tune['log']}")
    elif tune:
        words.append(f"tuned over {tune}")
    return f"  ({'; '.join(words)})" if words else ""


def config(
    source: Annotated[
        str, Argument(metavar="[NAME|PATH]", help="A shipped config, or a file.")
    ] = "default",
    changes: options.Changes = None,
    plugin: options.Plugins = None,
) -> None:
    """Print a config with every parameter and its help, as a file to edit."""
    overrides = options.parse_changes(changes)
    print(describe_config(source, overrides=overrides, plugins=plugin or ()), end="")


def schema(plugin: options.Plugins = None) -> None:
    """Print the JSON Schema of configs, for completion in an editor."""
    print(json.dumps(config_schema(Registry(plugin or ())), indent=2, default=str))


def new_plugin(
    name: Annotated[str, Argument(metavar="NAME", help="Names the folder and the component.")],
    kind: Annotated[str, Option(help=f"{', '.join(TRIALS)}.")] = "evaluator",
) -> None:
    """Write a working plugin package, with a test, into a new folder."""
    module = write_package(Path(name), kind)
    say(f"wrote {module}. Next:")
    say(f"  pip install -e ./{name}\n  pytest {name}")
    say(f"  flexshop solve FILE {TRIALS[kind]}={module.stem}")
