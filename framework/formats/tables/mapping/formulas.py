"""Arithmetic over a row's cells, as in `ceil([Pieces] / [Tray]) * [Minutes]`.

Python's parser reads the text, but nothing runs it: only what `_build` lists has a meaning.
"""

import ast
import math
import operator
import re
from collections.abc import Callable, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from ....errors import InputError, did_you_mean
from ....model.clock import as_datetime
from ...dates import Dates, is_date
from ...scalars import NUMBER

MAX_LENGTH = 500

# An empty cell is "".
Value: TypeAlias = Fraction | date | str | bool
_Part: TypeAlias = Callable[[Sequence[Value]], Any]

# Text in quotes stays. A column's name may hold one pair of brackets: [Time [min]].
_NAME = re.compile(r""""[^"]*"|'[^']*'|\[((?:[^\[\]]|\[[^\[\]]*\])+)\]|(?<![<>=!])=(?!=)""")
_SUMS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_ORDERS = {ast.Lt: operator.lt, ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge}


class Numeral(Fraction):
    """A number that knows how its cell spelt it, since 007 may be part of a name."""

    text: str


class Formula:
    def __init__(self, text: str) -> None:
        self.text = text
        self.names: list[str] = []
        """The columns that it reads."""
        if len(text) > MAX_LENGTH:
            raise InputError(f"a formula has at most {MAX_LENGTH} characters")
        try:
            source = _NAME.sub(self._placeholder, text.strip())
            self._root = self._build(ast.parse(source, mode="eval").body)
        except InputError as error:
            raise InputError(f"in the formula {text}, {error}") from None
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            raise InputError(f"{text} is no formula such as [Pieces] / [Speed]") from None

    def of(self, cells: Sequence[Value]) -> Value:
        """Return its value, given a cell for each of `names`."""
        try:
            return self._root(cells)  # type: ignore[no-any-return]
        except ZeroDivisionError:
            raise InputError(f"the formula {self.text} divides by zero") from None
        except InputError as error:
            raise InputError(f"in the formula {self.text}, {error}") from None

    def _placeholder(self, match: re.Match[str]) -> str:
        if match[1] is None:
            return "==" if match[0] == "=" else repr(match[0][1:-1])
        self.names.append(match[1].strip())
        return f" _{len(self.names) - 1} ".lstrip(" " * (match.start() == 0))

    def _build(self, node: ast.expr) -> _Part:
        build = self._build
        match node:
            case ast.Constant(value=str() as text):
                return lambda _: text
            case ast.Constant(value=int() | float() as number) if abs(number) < 1e18:
                value = Fraction(str(number))
                return lambda _: value
            case ast.Name(id=name) if name in (f"_{k}" for k in range(len(self.names))):
                return operator.itemgetter(int(name[1:]))
            case ast.Name(id=name):
                raise InputError(f"write a column as [{name}], and text as '{name}'")
            case ast.UnaryOp(op=ast.USub()):
                return _applied(_numeric(operator.neg), [build(node.operand)])
            case ast.UnaryOp(op=ast.Not()):
                return _applied(lambda test: not truth(test), [build(node.operand)])
            case ast.BinOp(op=ast.BitAnd()):
                sides = [build(node.left), build(node.right)]
                return _applied(lambda a, b: as_text(a) + as_text(b), sides)
            case ast.BinOp(op=op) if type(op) in _SUMS:
                return _applied(_numeric(_SUMS[type(op)]), [build(node.left), build(node.right)])
            case ast.BoolOp():
                tests, every = [*map(build, node.values)], type(node.op) is ast.And
                return lambda row: (all if every else any)(truth(test(row)) for test in tests)
            case ast.Compare(ops=[op], comparators=[right]):
                many = right.elts if isinstance(right, ast.Tuple) else [right]
                return _applied(_comparison(op, len(many)), [*map(build, [node.left, *many])])
            case ast.Call(func=ast.Name(id="when"), args=[_, _, _], keywords=[]):
                test, then, otherwise = map(build, node.args)
                return lambda row: then(row) if truth(test(row)) else otherwise(row)
            case ast.Call(func=ast.Name(id=name), keywords=[]) if name != "when":
                if name not in _FUNCTIONS:
                    hint = did_you_mean(name, [*_FUNCTIONS, "when"])
                    raise InputError(f"there is no function '{name}'; {hint}")
                function, count = _FUNCTIONS[name]
                if len(node.args) != (count or max(len(node.args), 2)):
                    raise InputError(f"{name} takes {count or 'two or more'} value(s)")
                return _applied(function, [*map(build, node.args)])
        raise SyntaxError


def as_text(value: Value) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Fraction):
        return getattr(value, "text", None) or f"{as_decimal(value):f}"
    return str(value)


def as_decimal(value: Fraction) -> Decimal:
    return Decimal(value.numerator) / value.denominator


def truth(value: Value) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"'{as_text(value)}' is not a comparison such as [Status] == 'open'")
    return value


def _applied(function: Callable[..., Any], parts: list[_Part]) -> _Part:
    return lambda row: function(*(part(row) for part in parts))


def _number(value: Value) -> Fraction:
    if isinstance(value, str) and len(value) < 40 and NUMBER.fullmatch(value.strip()):
        return Fraction(value)
    if not isinstance(value, Fraction):
        raise InputError(f"'{as_text(value)}' is no number")
    return value


def _numeric(function: Callable[..., Any]) -> Callable[..., Value]:
    """As in a database, an empty cell makes the result empty, and never counts as 0."""
    return lambda *values: "" if "" in values else Fraction(function(*map(_number, values)))


def _moment(value: Value) -> date:
    return as_datetime(Dates().read(value if isinstance(value, date) else as_text(value), "it"))


def _comparison(op: ast.cmpop, count: int) -> Callable[..., bool]:
    def same(a: Value, b: Value) -> bool:
        if is_date(a) and is_date(b):
            return _moment(a) == _moment(b)
        return a == b or as_text(a).casefold() == as_text(b).casefold()

    def in_order(a: Value, b: Value) -> bool:
        read: Callable[[Value], Any] = _moment if is_date(a) or is_date(b) else _number
        return "" not in (a, b) and bool(_ORDERS[type(op)](read(a), read(b)))

    if isinstance(op, ast.In | ast.NotIn) or (isinstance(op, ast.Eq | ast.NotEq) and count == 1):
        wanted = isinstance(op, ast.In | ast.Eq)
        return lambda a, *others: any(same(a, b) for b in others) == wanted
    if type(op) not in _ORDERS or count != 1:
        raise SyntaxError
    return in_order


def _side(place: int) -> Callable[[Value, Value], str]:
    return lambda text, mark: as_text(text).partition(as_text(mark) or " ")[place].strip()


def _minutes(start: Value, end: Value) -> Value:
    if "" in (start, end):
        return ""
    return Fraction(round((_moment(end) - _moment(start)).total_seconds()), 60)


# Each with the number of values that it takes, or 0 for two or more.
_FUNCTIONS: dict[str, tuple[Callable[..., Value], int]] = {
    "ceil": (_numeric(math.ceil), 1),
    "floor": (_numeric(math.floor), 1),
    "min": (_numeric(min), 0),
    "max": (_numeric(max), 0),
    "first": (lambda *values: next((value for value in values if value != ""), ""), 0),
    "before": (_side(0), 2),
    "after": (_side(2), 2),
    "minutes": (_minutes, 2),
}
