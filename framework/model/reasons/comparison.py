"""What differs between two plans, order by order."""

from collections import Counter
from dataclasses import dataclass

from ..progress.matching import moved
from ..result import Schedule
from ..values import Name, Time


@dataclass(frozen=True)
class Difference:
    """When an order is done in each plan, or None where a plan lacks it."""

    job: Name
    first: Time | None
    second: Time | None
    changed: int
    """Its operations that have another machine, or another turn on theirs."""

    @property
    def delay(self) -> Time | None:
        """How much later the second plan has it done. Negative means earlier."""
        return None if self.first is None or self.second is None else self.second - self.first


def differences(first: Schedule, second: Schedule) -> list[Difference]:
    """Return one for each order: those that one plan lacks, and then the most delayed first."""
    old, new = ({(str(r.job), str(r.operation)): r for r in rows} for rows in (first, second))
    names = {str(row.job): row.job for row in (*first, *second)}
    ends = [
        {str(r.job): r.end for r in sorted(rows, key=lambda r: r.end)} for rows in (first, second)
    ]
    changes = Counter(job for job, _ in moved(old, new))
    found = (
        Difference(job, ends[0].get(key), ends[1].get(key), changes[key])
        for key, job in names.items()
    )
    return sorted(found, key=lambda each: (each.delay is not None, -(each.delay or 0)))
