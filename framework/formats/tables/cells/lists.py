"""Several names in one cell."""

import re

OR = r"[,;|/\n\u3001\uff0c\uff1b或]| (?:or|oder|ou|lub|veya) "
ALL = ("all", "any", "*", "all machines", "alle", "tous", "todas", "todos", "tutte", "全部")


def split(text: str, marks: str) -> list[str]:
    """Return the parts, or nothing if there is only one. A mark within brackets does not count."""
    outside = rf"(?:{marks})(?![^()]{{0,200}}\))"
    parts = [part.strip() for part in re.split(outside, text) if part.strip()]
    return parts if len(parts) > 1 else []
