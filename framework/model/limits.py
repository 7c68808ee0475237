"""The limits that a plan may fail to keep, and the words for one that it breaks."""

from typing import Any

from .values import Name, Time

# Each is an instance's feature, and the name of the shipped constraint that it switches on.
LIMITS = ("deadline", "max_wait", "blocking", "pin")


class Violation(str):
    """A sentence on a broken rule, which also has its parts as attributes."""

    rule: str
    job: Name | None
    operation: Name | None
    amount: Time

    def __new__(
        cls, rule: str, job: Name | None, operation: Name | None, amount: Time, words: str
    ) -> "Violation":
        made = super().__new__(cls, f"{rule}: {words}")
        made.rule, made.job, made.operation, made.amount = rule, job, operation, amount
        return made

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.rule, self.job, self.operation, self.amount, self[len(self.rule) + 2 :]
