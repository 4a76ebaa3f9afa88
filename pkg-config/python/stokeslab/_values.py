"""Python's and numpy's values as those of JSON."""

import sys
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._errors import ProblemError

# Deeper than any request, so only a container that holds itself gets there.
MAX_NESTING = 20


def plain(value: Any, key: str, depth: int = 0) -> Any:
    """A copy of `value` in dicts, lists, texts and finite numbers. `key` is its path, and is empty at the root."""
    if value is None or type(value) is bool:
        return value
    if type(value) in (int, float):
        if not abs(value) <= sys.float_info.max:
            raise ProblemError(key, "must be a finite number")
        return value
    if isinstance(value, str):
        return value.encode(errors="replace").decode()
    if depth > MAX_NESTING:
        raise ProblemError(key, "is nested too deeply")
    if isinstance(value, Mapping):
        return {plain(str(name), key): plain(inner, joined(key, name), depth + 1) for name, inner in value.items()}
    if isinstance(value, list | tuple | range):
        return [plain(item, f"{key}[{place}]", depth + 1) for place, item in enumerate(value)]
    if hasattr(value, "__array__"):
        array = unitless(value, key)
        if array.dtype.kind in "fiu" and array.dtype.itemsize <= 8 and np.isfinite(array).all():
            return array.tolist()
        return plain((array.astype(float) if array.dtype.kind == "f" else array).tolist(), key, depth + 1)
    raise ProblemError(key, f"expected a number, a text, a list or a dict, and found a {type(value).__name__}")


def unitless(value: Any, key: str) -> np.ndarray[Any, Any]:
    """`value` as an array, with NaN where it is masked. A unit of astropy's or pint's would be lost, and is refused."""
    unit = getattr(value, "unit", None) or (hasattr(value, "magnitude") and getattr(value, "units", None))
    if unit and str(unit):
        raise ProblemError(key, f"carries the unit {unit}; give plain numbers, in the unit of the key or the heading")
    return np.ma.filled(value.astype(float), np.nan) if np.ma.is_masked(value) else np.asarray(value)


def joined(key: str, name: object) -> str:
    """The path of `name` inside `key`."""
    return f"{key}.{name}" if key else str(name)
