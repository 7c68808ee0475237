"""What a study was begun with: its instances, config, space and code, which may not change."""

import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...composition.config import resolve
from ...composition.registry import Registry
from .. import provenance
from ..instance_set import NamedInstance
from ..output_folder import require_same
from ..shared_config import require_same_objective
from .space import Space
from .study import FORMAT_VERSION

if TYPE_CHECKING:
    from optuna import Study


def require_same_settings(
    study: "Study",
    folder: Path,
    registry: Registry,
    space: Space,
    instances: Mapping[str, Sequence[NamedInstance]],
    others: Mapping[str, Any],
) -> None:
    """Record the settings of a new study, or hold them against those of an old one."""
    stored = study.user_attrs.get("settings", {})
    if "config" in stored:
        require_same_objective(folder, stored["config"], others["config"], registry)
        _leave_out_new_parameters(space, stored, study)
        # Earlier releases also tuned what nothing used.
        for name in space.unused - space.dimensions.keys():
            stored["space"].pop(name, None)
        # Resolved again, it gains the keys and parameters that have been added since.
        stored["config"] = resolve(stored["config"], registry)
    settings = {
        "format_version": FORMAT_VERSION,
        **{group: {item.name: item.digest for item in items} for group, items in instances.items()},
        **others,
        "space": {name: dimension.values for name, dimension in space.dimensions.items()},
    }
    if stored or study.trials:
        from_release = "flexshop" not in study.user_attrs
        for group, items in instances.items():
            digests = stored.get(group, {})
            for item in items:
                if item.has_digest(digests.get(item.name, ""), from_release=from_release):
                    digests[item.name] = item.digest
        require_same(folder, *json.loads(json.dumps([stored, settings])))
    # The first config stays as it was written: it tells which parameters there were.
    first = study.user_attrs.get("settings", settings)["config"]
    study.set_user_attr("settings", json.loads(json.dumps(settings | {"config": first})))


def require_same_code(study: "Study", folder: Path, code: provenance.Fingerprints) -> None:
    """A plugin may be mended for as long as no trial has a value."""
    stored, versions = study.user_attrs.get("plugins"), study.user_attrs.get("flexshop")
    if not any(trial.state.name in ("COMPLETE", "PRUNED") for trial in study.trials):
        stored, versions = {}, []
    if stored is None:
        provenance.warn_unrecorded(folder, code)
    provenance.require_same_code(folder, stored or {}, code)
    study.set_user_attr("plugins", code)
    study.set_user_attr("flexshop", provenance.flexshop_versions(folder, versions))


def _leave_out_new_parameters(space: Space, stored: Mapping[str, Any], study: "Study") -> None:
    """A parameter that was added since keeps its default, as it had in the earlier trials."""
    first: dict[str, Mapping[str, Any]] = {}
    for spec in _specs([stored["config"], *(t.user_attrs.get("config") for t in study.trials)]):
        first.setdefault(spec["name"], spec)
    space.leave_out(
        name
        for name, (component, key) in space.declared.items()
        if name not in stored["space"] and key not in first.get(component, ())
    )


def _specs(tree: Any) -> Iterator[Mapping[str, Any]]:
    if isinstance(tree, dict) and isinstance(tree.get("name"), str):
        yield tree
    if isinstance(tree, dict | list):
        for branch in tree.values() if isinstance(tree, dict) else tree:
            yield from _specs(branch)
