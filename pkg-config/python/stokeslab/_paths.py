"""A problem by key path, such as `output.rays.0.mu`. Writing never changes its argument."""

import re
from itertools import zip_longest
from typing import Any

from ._errors import ProblemError

# Each of these is one value, and takes nothing from a preset.
WHOLE = ("atom", "line", "temperatureChange")


def steps(path: str) -> list[str]:
    """`rays[0].mu`, as the engine writes it, is the same as `rays.0.mu`."""
    return re.sub(r"\[(\d+)\]", r".\1", path).split(".")


def value_at(node: Any, path: str) -> Any:
    try:
        for step in steps(path):
            node = node[int(step)] if isinstance(node, list) else node[step]
    except (LookupError, TypeError, ValueError):
        raise KeyError(path) from None
    return node


def with_value(node: Any, path: str, value: Any, depth: int = 0) -> Any:
    """None removes the key. A list can grow by one."""
    if depth == len(steps(path)):
        return value
    step = steps(path)[depth]
    if not step.isdecimal():
        keys = node if isinstance(node, dict) else {}
        return _without_none(keys | {step: with_value(keys.get(step), path, value, depth + 1)})
    items, place = node if isinstance(node, list) else [], int(step)
    if place > len(items):
        raise ProblemError(path, f"the list has a length of {len(items)}")
    item = with_value(items[place] if place < len(items) else None, path, value, depth + 1)
    return items[:place] + ([] if item is None else [item]) + items[place + 1 :]


def laid_over(base: Any, changes: Any) -> Any:
    """As the attribute `problem` of <stokes-lab> is laid over its `preset`."""
    if isinstance(base, dict) and isinstance(changes, dict):
        changed = {key: new if key in WHOLE else laid_over(base.get(key), new) for key, new in changes.items()}
        return _without_none(base | ({"model": None} if changes.get("table") else {}) | changed)
    if isinstance(base, list) and isinstance(changes, list) and any(isinstance(item, dict) for item in changes):
        return [old if new is None else laid_over(old, new) for old, new in zip_longest(base, changes)]
    return changes


def _without_none(keys: dict[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in keys.items() if value is not None}
