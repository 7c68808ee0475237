"""A user's own data as arrays, in the order of a problem's parts."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...errors import InputError, did_you_mean
from ...model.attributes import Attributes
from ...model.instance import Instance
from ..arrays import Indices

KINDS = ("instance", "machine", "resource", "job", "operation")


@dataclass(frozen=True)
class AttributeSource:
    """`jobs` and `operations` have the instance's numbers, if the problem is only a part of it."""

    instance: Instance
    jobs: Indices | None = None
    operations: Indices | None = None

    def part(self, jobs: Indices, operations: Indices) -> "AttributeSource":
        if self.jobs is None or self.operations is None:
            return AttributeSource(self.instance, jobs, operations)
        return AttributeSource(self.instance, self.jobs[jobs], self.operations[operations])

    def values(self, kind: str, name: str, default: Any) -> Any:
        """The whole instance settles the type, so that a kernel suits each of its parts."""
        if kind not in KINDS:
            raise InputError(f"a '{kind}' has no attributes; {did_you_mean(kind, KINDS)}")
        parts = self._parts(kind)
        values = [attributes.get(name, default) for _, attributes in parts]
        for (label, _), value in zip(parts, values, strict=True):
            if value is None:
                raise InputError(
                    f"{label} has no attribute '{name}'{self._hint(kind, name, parts)}"
                )
            if _form(value) != _form(values[0]):
                raise InputError(
                    f"the attribute '{name}' is {values[0]!r} on {parts[0][0]}, but {value!r} on "
                    f"{label}: make them all numbers, all text, or all lists of one length"
                )
        if kind == "instance" and not isinstance(values[0], tuple | list):
            return values[0]
        if values and _form(values[0])[-1] is None:
            raise InputError(
                f"the list in the attribute '{name}' of {parts[0][0]} is uneven or mixed"
            )
        found = np.array(values[0] if kind == "instance" else values)
        kept = {"job": self.jobs, "operation": self.operations}.get(kind)
        return found if kept is None else found[kept]

    def _parts(self, kind: str) -> list[tuple[str, Attributes]]:
        shop = self.instance
        if kind == "operation":
            return [
                (f"job {j.name}, operation {s.name}", s.attributes) for j, s in shop.operations()
            ]
        if kind == "instance":
            return [("the instance", shop.attributes)]
        return [(f"{kind} {part.name}", part.attributes) for part in getattr(shop, f"{kind}s")]

    def _hint(self, kind: str, name: str, parts: list[tuple[str, Attributes]]) -> str:
        known = dict.fromkeys(key for _, attributes in parts for key in attributes)
        if name in known:
            return f", though another {kind} has"
        if known:
            return f"; {did_you_mean(name, known)}"
        return ". Give it under `attributes`, or keep a table's column with --attribute"


def _form(value: Any) -> tuple[Any, ...]:
    """Return what values must share to make one array. It ends with None if a list cannot."""
    if not isinstance(value, tuple | list):
        return (isinstance(value, str),)
    forms = set(map(_form, value))
    return len(value), *(forms.pop() if len(forms) == 1 else (None,) * bool(forms))
