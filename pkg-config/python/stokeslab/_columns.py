"""Arrays and DataFrames as column text, so that the engine's own readers judge them."""

import csv
import io
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._errors import ProblemError
from ._records import Array
from ._values import unitless


class Columns(str):
    """Column text that was never a file. Its first line has the headings, and the comment rows come last."""

    def in_rows(self, message: str) -> str:
        """A reader's message, with each line of the text named as a row of the arrays, from 0."""
        return re.sub(
            r"\bline (\d+)", lambda line: f"row {int(line[1]) - 2}" if line[1] != "1" else "the names", message
        )


def as_columns(table: Any, key: str, constants: Mapping[str, float] | None = None) -> Columns:
    """`table` has named columns, of which a single number stands for a whole one."""
    columns = {str(name): _numbers(values, name, key) for name, values in _named(table, key)}
    lengths = {name: len(values) for name, values in columns.items() if values.ndim}
    if len(set(lengths.values())) != 1:
        found = ", ".join(f"`{name}` has {length}" for name, length in lengths.items())
        raise ProblemError(key, f"the columns need one length, but {found}" if found else "found no arrays")
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(" ".join(name.split()) for name in columns)
    writer.writerows(np.column_stack(np.broadcast_arrays(*columns.values())).tolist())
    text.writelines(f"# {name} = {value}\n" for name, value in (constants or {}).items())
    return Columns(text.getvalue())


def _named(table: Any, key: str) -> list[tuple[Any, Any]]:
    if names := getattr(getattr(table, "dtype", None), "names", None):
        named = [(name, table[name]) for name in names]
    elif hasattr(table, "items"):
        named = list(table.items())
    else:
        wanted = "a file's name, its text or bytes, a DataFrame, or a dict of arrays by the columns' names"
        raise ProblemError(key, f"expected {wanted}, and found a {type(table).__name__}")
    # A DataFrame's index is a column if it has a name.
    index = getattr(table, "index", None)
    labels = [str(name) for name, _ in named]
    levels = [name for name in getattr(index, "names", ()) if name is not None and str(name) not in labels]
    if doubled := [label for label in labels if labels.count(label) > 1]:
        raise ProblemError(key, f"two columns are named `{doubled[0]}`")
    return [(name, table.index.get_level_values(name)) for name in levels] + named


def _numbers(values: Any, name: object, key: str) -> Array:
    try:
        array = unitless(values, key)
        if array.dtype.kind not in "fiuO":
            raise TypeError
        # pandas has its own kind of missing number.
        numbers = np.asarray(
            values.astype(float) if array.dtype.kind == "O" and hasattr(values, "isna") else array, float
        )
    except ProblemError as error:
        raise ProblemError(key, f"the column `{name}` {error.message}") from None
    except (TypeError, ValueError):
        raise ProblemError(key, f"the column `{name}` holds something other than real numbers") from None
    if numbers.ndim > 1:
        raise ProblemError(key, f"the column `{name}` has the shape {numbers.shape}; give one number for each row")
    return numbers
