"""A file's content, as readers receive it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Source:
    name: str
    data: bytes
