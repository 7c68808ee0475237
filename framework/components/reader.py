"""The component that turns a file into an instance."""

from typing import ClassVar

from ..model.instance import Instance
from ..model.source import Source


class Reader:
    """One file format. The docstring's first line describes it in `flexshop plugins`."""

    kind: ClassVar[str] = "reader"
    name: ClassVar[str]
    """What `--format` calls it."""

    def detect(self, source: Source) -> float:
        """Return from 0 to 1 how much the content looks like this format, damaged or not."""
        raise NotImplementedError

    def read(self, source: Source) -> Instance:
        """Return the instance, or raise `InputError` naming the place and the cause."""
        raise NotImplementedError
