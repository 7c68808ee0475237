"""A component's parameters, stated once for validation, listings, the schema and tuning."""

import inspect
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from types import UnionType
from typing import Annotated, Any, ClassVar, Literal, TypeVar, Union, cast, get_args, get_origin

T = TypeVar("T")

# Kernels hold whole numbers in 64 bits, and need room to add and multiply them.
_LARGEST = 10**15
_PARTS = {"start", "crossover", "perturbation", "acceptance"}


@dataclass(frozen=True)
class Parameter:
    default: Any
    description: str = ""
    minimum: float | None = None
    maximum: float | None = None
    tune: tuple[Any, Any] | list[Any] | None = None
    log: bool = False
    nested: bool = False
    annotation: Any = Any
    inner: str | None = None
    """The kind of component that it holds, if that is not a search."""
    each: "Mapping[str, Parameter] | None" = None
    """For a list of searches: the keys that each step has besides."""
    shorthand: bool = False
    is_declared: bool = False

    def validate(self, value: object) -> Any:
        """Return the value in the parameter's type, or raise ValueError with the reason."""
        if self._is_plainly_valid(value):  # spares most commands the import of pydantic
            return value
        from pydantic import ValidationError

        try:
            return _adapter(self.annotation, self.minimum, self.maximum).validate_python(value)
        except ValidationError as error:
            reason = error.errors()[0]["msg"].removeprefix("Input ")
            raise ValueError(f"{reason}, not {value!r}") from None

    def _is_plainly_valid(self, value: Any) -> bool:
        if type(value) is self.annotation and self.annotation in (int, float):
            low, high = _limits(self.minimum, self.maximum)
            return bool(low <= value <= high)
        origin, parts = get_origin(self.annotation), get_args(self.annotation)
        if origin is list and parts == (str,):
            return type(value) is list and all(type(item) is str for item in value)
        if origin in (Union, UnionType):
            return any(replace(self, annotation=part)._is_plainly_valid(value) for part in parts)
        if type(value) is self.annotation:
            return self.annotation in (str, bool, type(None))
        return origin is Literal and value in parts

    def tuning_range(self) -> dict[str, Any] | list[Any] | None:
        """Return the range as a `tune:` section would state it."""
        if isinstance(self.tune, tuple):
            return {"low": self.tune[0], "high": self.tune[1], "log": self.log}
        return self.tune

    def json_schema(self) -> dict[str, Any]:
        schema = _adapter(self.annotation, self.minimum, self.maximum).json_schema()
        return {**schema, "default": self.default, "description": self.description}


def param(
    default: T,
    description: str = "",
    *,
    minimum: float | None = None,
    maximum: float | None = None,
    tune: tuple[Any, Any] | list[Any] | None = None,
    log: bool = False,
    shorthand: bool = False,
) -> T:
    """Declare a parameter. Its type is the attribute's annotation.

    `minimum` and `maximum` limit what a config may say. `tune` is what `flexshop tune` tries: a
    (low, high) range, on a log scale if `log` is set, or a list of choices. A `shorthand` stands
    for a nested search with that parameter, so `--set` goes to such a search if there is one.
    """
    return cast(
        T, Parameter(default, description, minimum, maximum, tune, log, shorthand=shorthand)
    )


def nested(description: str, **default: Any) -> Any:
    """Declare a component that this one builds on. The defaults are config keys.

    In a search it is an `Improver`: `search`, and `neighborhood` or `evaluator` unless inherited.
    Or it is one `start`, `crossover`, `perturbation` or `acceptance`, and outside a search also
    one `neighborhood` or `evaluator`, with that kind's methods.
    """
    return Parameter(default, description, nested=True)


def nested_steps(description: str, *default: Any, **each: tuple[Any, Any]) -> Any:
    """Declare a list of searches, which the search gets as a list of `Improver`s.

    `each` adds keys to a step, as in `share=(float, param(1.0, "..."))`. They are its `settings`.
    """
    keys = {key: replace(stated, annotation=kind) for key, (kind, stated) in each.items()}
    return Parameter(list(default), description, nested=True, each=keys)


def take_parameters(cls: type, inherited: Mapping[str, Parameter]) -> dict[str, Parameter]:
    """Remove a class's annotated defaults from it, and return them as its parameters."""
    parameters = dict(inherited)
    annotations = inspect.get_annotations(cls)
    for name, stated in list(vars(cls).items()):
        annotation = annotations.get(name)
        if isinstance(annotation, str):
            annotation = eval(annotation, vars(inspect.getmodule(cls) or inspect), dict(vars(cls)))
        if isinstance(stated, Parameter) and stated.is_declared:  # another class's
            parameter = stated
        elif isinstance(stated, Parameter):
            parameter = replace(stated, annotation=annotation or type(stated.default))
            drives = getattr(cls, "kind", None) == "search" and (
                stated.each is not None or not (stated.nested and _PARTS & stated.default.keys())
            )
            if stated.nested and not drives:
                parameter = _inner_part(cls, name, stated)
        elif name in inherited:
            parameter = replace(inherited[name], default=stated)
        elif _is_plain_default(name, annotation):
            parameter = Parameter(stated, annotation=annotation)
        else:
            continue
        parameters[name] = replace(parameter, is_declared=True)
        delattr(cls, name)
    return parameters


def _inner_part(cls: type, name: str, stated: Parameter) -> Parameter:
    kinds = ("neighborhood", "evaluator", *sorted(_PARTS))
    if len(stated.default) != 1 or (kind := next(iter(stated.default))) not in kinds:
        raise TypeError(
            f"{cls.__name__}.{name}: here, nested() takes one of {', '.join(kinds)}, "
            "as in nested('What it is for.', evaluator='exact')"
        )
    return Parameter(stated.default[kind], stated.description, inner=kind)


def _is_plain_default(name: str, annotation: Any) -> bool:
    if annotation is None or ClassVar in (annotation, get_origin(annotation)):
        return False
    return not name.startswith("_") and name not in (
        "name",
        "features",
        "accuracy",
        "any_objective",
        "uses_neighborhood",
        "uses_evaluator",
    )


@cache
def _adapter(annotation: Any, minimum: float | None, maximum: float | None) -> Any:
    from pydantic import TypeAdapter

    return TypeAdapter(_limited(annotation, minimum, maximum))


def _limited(annotation: Any, minimum: float | None, maximum: float | None) -> Any:
    """Put the limits on every number in a type, as in `int | None` or `list[float]`."""
    from pydantic import Field

    if annotation in (int, float):
        low, high = _limits(minimum, maximum)
        return Annotated[annotation, Field(ge=low, le=high, strict=True)]
    origin = Union if get_origin(annotation) is UnionType else get_origin(annotation)
    if origin not in (Union, list, tuple, set, frozenset) or minimum is maximum is None:
        return annotation
    return origin[tuple(_limited(part, minimum, maximum) for part in get_args(annotation))]


def _limits(minimum: float | None, maximum: float | None) -> tuple[float, float]:
    return -_LARGEST if minimum is None else minimum, _LARGEST if maximum is None else maximum
