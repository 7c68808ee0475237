"""What a header says: a role, a unit, whether it is per piece, and a number in a series."""

import re
from dataclasses import dataclass
from functools import lru_cache

from .cells.sheet import Cell
from .vocabulary import Vocabulary, folded, meanings, names, pattern, section, words

START = ["start", "starttime", "begin", "starts"]
END = ["end", "endtime", "finish", "finishtime", "completion", "ends", "stop"]

_BRACKETS = re.compile(r"\(.*\)|\[.*\]")
_PER = re.compile(
    r"(?:/|\b(?:per|pro|je|par|por|al|a|na)\b|每)[ -]*(\d*) *([^\W\d_]*)"
    r"|\beach\b|\bea\b|(\w+) basina"
)
_ENDINGS = re.compile("(id|no|nr|num|number|name|code|index|s?nummer|s|编号|名称|代码|编码|号)$")


def __getattr__(name: str) -> list[str]:
    """`JOB`, `OPERATION` and `MACHINE`, for plain tables. The vocabulary is loaded on first use."""
    roles = {"JOB": ("job", "product"), "OPERATION": ("operation",), "MACHINE": ("machine",)}
    if name not in roles:
        raise AttributeError(name)
    return [word for role in roles[name] for word in names(role)]


@dataclass(frozen=True)
class Header:
    words: tuple[str, ...]
    """Without what is in brackets, the unit, and `per piece`."""
    text: str
    """All the words, with spaces between."""
    unit: str | None
    names_unit: bool
    """The unit is one of the words, as in `Machine hours`."""
    pieces: int | None
    """The time is for this many pieces. It is 0 for an amount of something else, such as kg."""
    is_rate: bool

    @property
    def keys(self) -> list[str]:
        """What to look up, the most literal first."""
        plain = [word for word in self.words if word not in words("filler")]
        plain = plain if plain or self.unit else list(self.words[-1:])
        found = []
        for key in ("".join(self.words), "".join(plain)):
            timed = [key + "time"] if self.names_unit or self.pieces else []
            found += [*timed, key, _ENDINGS.sub("", key)]
        return [key for key in found if key]

    def has(self, name: str, kind: str) -> bool:
        """Say whether it has one of the words that the vocabulary lists there."""
        return bool(pattern(name, kind).search(self.text))

    @property
    def telltale(self) -> str | None:
        return next((kind for kind in section("telltales") if self.has("telltales", kind)), None)


@lru_cache(maxsize=4096)
def parse_header(header: str) -> Header:
    text = folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z])|_", " ", header[:200]))
    rest, pieces, is_rate = _without_per(text)
    units = meanings("units")
    inside, outside = _split(" ".join(_BRACKETS.findall(rest))), _split(_BRACKETS.sub(" ", rest))

    def is_unit(word: str, others: list[str]) -> bool:
        """A lone letter may be a name, as in `Press (S)` and `Machine D`."""
        is_letter = len(word) == 1 and word.isascii()
        timed = pieces or is_rate or (word == "h" and word in inside)
        return word in units and bool(not is_letter or timed or _is_time(others))

    # Before other words, `min` may be a minimum and `std` a standard.
    spelt = [w for w in outside if len(w) > 3 or pieces or w == outside[-1]]
    spelt = [w for w in spelt if is_unit(w, outside[:-1])][-1:]
    stated = [word for word in inside if is_unit(word, outside)] + spelt
    kept = tuple(word for word in outside if word not in spelt)
    unit = units[stated[0]] if stated else None
    return Header(kept, " ".join(_split(text)), unit, bool(spelt), pieces, is_rate)


def _without_per(text: str) -> tuple[str, int | None, bool]:
    """Take out `per piece`, `/100 pcs`, `per lot` or `pcs/`, and return what it said."""
    rest, units, pieces = text, meanings("units"), None
    for per in _PER.finditer(text):
        count, what = per[1], per[2] or per[3] or ""
        before = "".join(_split(text[: per.start()])[-1:])
        of_time = before in units or before == "time"
        if what in units and not count and before in words("piece") | {"qty"}:
            return what, None, True
        if what in words("piece") or per[0] in ("each", "ea") or (count and of_time):
            pieces, rest = int(count or 1), rest.replace(per[0], " ")
        elif what in words("lot") and (of_time or per[0][0] != "/"):
            rest = rest.replace(per[0], " ")
        elif what and what not in units and (before in units or (of_time and per[0][0] != "/")):
            pieces = 0
    if pieces is None and re.search(r"[(\[](1 ?)?(pc|piece|unit|stk|stuck|单件)\.?[)\]]", rest):
        pieces = 1
    return rest, pieces, False


def _is_time(parts: list[str]) -> bool:
    key = "".join(word for word in parts if word not in words("filler"))
    roles = ("duration", "piece_time", "total", "setup", "wait", "release", "due", "available")
    return key.endswith("time") or key in START + END or any(key in names(role) for role in roles)


def _split(text: str) -> list[str]:
    return re.findall(r"\d+|[^\W\d_]+", text)


def role_of(header: Cell, vocabulary: Vocabulary) -> tuple[str, int] | None:
    """Return a header's role, and how far down that role's names it stands."""
    if not isinstance(header, str):
        return None
    parsed = parse_header(header)
    literal = [parsed.text.replace(" ", "")] if parsed.names_unit else []
    for key in dict.fromkeys([*literal, *parsed.keys]):
        for role, known in vocabulary.items():
            if key in known:
                return role, known.index(key)
    return None
