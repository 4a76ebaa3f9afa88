"""Builds the classes of `results.py` from JSON values, by their annotations."""

import math
import re
from collections.abc import Callable, Mapping
from functools import cache
from types import UnionType
from typing import Any, TypeAlias, TypeVar, Union, cast, get_args, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

from ._values import plain

Array: TypeAlias = NDArray[np.float64]
Converter: TypeAlias = Callable[[Any], Any]
Kind = TypeVar("Kind", bound="Record")

LONGEST_SHOWN = 200


class Record:
    """A result, or a part of one. A list of numbers is an array, with NaN for a missing one."""

    def __repr__(self) -> str:
        shown = (f"{name}={_brief(value)}" for name, value in vars(self).items() if value is not None)
        return f"{type(self).__name__}({', '.join(shown)})"

    def to_dict(self) -> dict[str, Any]:
        """The same as a JSON value, with the keys that the command prints."""
        return {_camel_case(name): _json(value) for name, value in vars(self).items() if value is not None}


def build(kind: type[Kind], values: Mapping[str, Any], **ready: Any) -> Kind:
    """The record that has these values, whose keys are in camel case, and the `ready` attributes as they are."""
    # A frozen dataclass's own `__init__` would take twice as long.
    record = object.__new__(kind)
    attributes = vars(record)
    for name, key, convert in _fields(cast(type, kind)):
        attributes[name] = ready[name] if name in ready else convert(values.get(key))
    return record


@cache
def _fields(kind: type) -> list[tuple[str, str, Converter]]:
    return [(name, _camel_case(name), _converter(hint)) for name, hint in get_type_hints(kind).items()]


def _converter(hint: Any) -> Converter:
    """JSON leaves out what is empty or false, and has null for a number that is not finite."""
    origin, arguments = get_origin(hint), get_args(hint)
    if hint == Array:
        return lambda numbers: numbers if isinstance(numbers, np.ndarray) else np.array(numbers, float)
    if hint is float:
        return lambda number: math.nan if number is None else float(number)
    if hint is bool:
        return bool
    if hint is Any:
        return lambda value: plain(value, "")
    if origin in (Union, UnionType):
        present = _converter(arguments[0])
        return lambda value: None if value is None else present(value)
    if origin is list:
        of_item = _converter(arguments[0])
        return lambda items: [of_item(item) for item in items or ()]
    if origin is dict:
        of_entry = _converter(arguments[1])
        return lambda entries: {key: of_entry(entry) for key, entry in entries.items()}
    if isinstance(hint, type) and issubclass(hint, Record):
        return lambda values: build(hint, values)
    return lambda value: value


def _camel_case(name: str) -> str:
    return re.sub("_(.)", lambda match: match[1].upper(), name)


def _json(value: Any) -> Any:
    if isinstance(value, Record):
        return value.to_dict()
    if isinstance(value, dict):
        return {key: _json(inner) for key, inner in value.items()}
    if isinstance(value, list | np.ndarray):
        return [_json(item) for item in (value if isinstance(value, list) else value.tolist())]
    return None if isinstance(value, float) and math.isnan(value) else value


def _brief(value: Any) -> str:
    """A cell's output stays short, however long the arrays are."""
    if isinstance(value, np.ndarray):
        return str(value) if value.size <= 3 else f"<array of {' × '.join(map(str, value.shape))}>"
    if isinstance(value, dict):
        text = "{" + ", ".join(f"{key!r}: {_brief(inner)}" for key, inner in value.items()) + "}"
    else:
        text = repr(value)
    if len(text) <= LONGEST_SHOWN:
        return text
    return f"<{type(value).__name__} of {len(value)}>" if isinstance(value, dict | list | str) else text
