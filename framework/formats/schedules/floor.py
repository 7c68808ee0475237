"""What a work list tells the people on the floor, beside who works when."""

import json
from collections.abc import Mapping
from typing import Any

from ...model.result import Result, ScheduledOperation
from ...model.timeline import Bar
from ...model.values import Time


class Floor:
    """The columns are the product, quantity, due date and attributes, where any are given."""

    def __init__(self, result: Result) -> None:
        self._instance = instance = result._as_run
        self._now = result.replan.now if result.replan else None
        self._labels: Mapping[Any, Mapping[str, Any]] = vars(instance).get("_labels") or {}
        keys = [key for own in self._labels.values() for key in own]
        keys += ["due"] * any(job.due is not None for job in instance.jobs)
        parts = instance._attributes_by_part()
        keys += [key for kind, _, own in parts if kind in ("job", "operation") for key in own]
        self.header = list(dict.fromkeys(keys))

    def is_over(self, row: ScheduledOperation) -> bool:
        return self._now is not None and row.start < self._now and row.end <= self._now

    def cells(self, bar: Bar) -> list[Any]:
        job, step = bar.step
        known = {**self._labels.get(job.name, {}), **job.attributes, **step.attributes}
        known |= {} if job.due is None else {"due": self.due(job.due)}
        values = map(known.get, self.header)
        return [json.dumps(value) if isinstance(value, tuple) else value for value in values]

    def due(self, time: Time) -> Any:
        """An order that is due by the end of a day is due on that day."""
        instance = self._instance
        spelt = instance.start and instance._clock.spelt(time, day_end=True)
        return spelt or instance._date_if_any(time) or time
