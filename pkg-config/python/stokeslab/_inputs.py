"""A request as the engine takes it: files are read, and arrays become lists or column text."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeAlias

import numpy as np

from . import _engine
from ._answers import Atmosphere
from ._columns import Columns, as_columns
from ._errors import ProblemError
from ._values import joined, plain
from .results import Inspection

# A file's name, text or bytes; an open file; or named columns, as in a DataFrame or a dict of arrays.
Source: TypeAlias = Any


class Inputs:
    """Reads the parts of one request, and remembers which were arrays, for the messages about them."""

    def __init__(self) -> None:
        self.arrays: dict[str, Columns] = {}

    def problem(self, problem: object, path: str = "") -> dict[str, Any]:
        """`path` is the problem's place in a request."""
        keys = keys_of(problem, path or "problem")
        if isinstance(keys.get("medium"), Mapping):
            medium = keys["medium"] = dict(keys["medium"])
            place = joined(path, "medium")
            if given := _take(medium, "table", place):
                medium["table"] = self.table(*given)
            if given := _take(medium, "atom", place):
                medium["atom"] = _atom(*given)
            if "table" in medium or "atom" in medium:
                medium.setdefault("kind", "atmosphere")
        return dict(plain(keys, path))

    def request(self, keys: dict[str, Any]) -> dict[str, Any]:
        """That of a study, or of a fit without its observation."""
        keys = dict(keys)
        if "problem" in keys:
            keys["problem"] = self.problem(keys["problem"], "problem")
        if isinstance(keys.get("reading"), Mapping):
            reading = keys["reading"] = dict(keys["reading"])
            if given := _take(reading, "wavelengths", "reading"):
                reading["wavelengths"] = _wavelengths(*given)
        return dict(plain(keys, ""))

    def fit(self, keys: dict[str, Any]) -> tuple[dict[str, Any], bytes]:
        """The request of a fit, and its observation."""
        keys = dict(keys)
        source, key = _take(keys, "observation", "") or (b"", "observation")
        if isinstance(source, Inspection) and keys.get("reading"):
            raise ProblemError("reading", "this observation has been read already, so leave `reading` out")
        return self.request(keys), self.observation(source, key)

    def observation(self, source: Source, key: str) -> bytes:
        if isinstance(source, Inspection):
            return source.text.encode()
        file = _file(source, key)
        return self.arrays.setdefault("observation", as_columns(source, key)).encode() if file is None else file

    def table(self, source: Source, key: str, constants: Mapping[str, float] | None = None) -> str:
        file = _unchanged(source, key).encode() if isinstance(source, Atmosphere) else _file(source, key)
        if file is None:
            return str(self.arrays.setdefault("table", as_columns(source, key, constants)))
        if constants:
            raise ProblemError("constants", "these go with arrays; a file has them in its comment rows")
        return _engine.decode(file)

    @contextmanager
    def naming_rows(self) -> Iterator[None]:
        """Inside this, a refusal of arrays names a row of them, and no line of a text that the user never saw."""
        try:
            yield
        except ProblemError as error:
            if columns := self.arrays.get(error.key.rpartition(".")[2]):
                raise ProblemError(error.key, columns.in_rows(error.message)) from None
            raise


def keys_of(request: object, key: str) -> dict[str, Any]:
    if not isinstance(request, Mapping):
        raise ProblemError(key, f"expected a dict, and found a {type(request).__name__}")
    return dict(request)


def _take(keys: dict[str, Any], name: str, path: str) -> tuple[Source, str] | None:
    """Removes `name`, or the command's `nameFile`, from `keys`. Gives its value and its path."""
    value, file, file_key = keys.pop(name, None), keys.pop(f"{name}File", None), joined(path, f"{name}File")
    if file is None:
        return None if value is None else (value, joined(path, name))
    if value is not None:
        raise ProblemError(file_key, f"give either `{name}` or `{name}File`")
    if not isinstance(file, str | os.PathLike):
        raise ProblemError(file_key, "expected a file's name")
    return file, file_key


def _file(source: Source, key: str) -> bytes | None:
    """Its contents, if it is a file. A text of one line is a file's name, unless it is JSON."""
    is_name = isinstance(source, str) and not (source.startswith("{") or "\n" in source or "\r" in source)
    if is_name or isinstance(source, os.PathLike):
        try:
            with open(os.path.expanduser(source), "rb") as file:
                return _file(file, key)
        except (OSError, ValueError) as error:
            reason = error.message if isinstance(error, ProblemError) else getattr(error, "strerror", error)
            raise ProblemError(key, f"cannot read {os.fspath(source)[:200]!r}: {reason}") from None
    # An astropy Table has a `read` too.
    if hasattr(source, "readline"):
        source = source.read(_engine.MAX_BYTES + 1)
    if not isinstance(source, str | bytes | bytearray | memoryview):
        return None
    if len(source) > _engine.MAX_BYTES:
        raise ProblemError(key, f"file too large; the limit is {_engine.MAX_BYTES >> 20} MB")
    return source.encode(errors="replace") if isinstance(source, str) else bytes(source)


def _atom(source: Source, key: str) -> Any:
    file = _file(source, key)
    try:
        return source if file is None else _engine.parse(_engine.decode(file))
    except ProblemError as error:
        raise ProblemError(key, error.message) from None


def _wavelengths(source: Source, key: str) -> str:
    file = _file(source, key)
    return "".join(f"{number}\n" for number in np.ravel(plain(source, key))) if file is None else _engine.decode(file)


def _unchanged(atmosphere: Atmosphere, key: str) -> str:
    """Its text, which a change to its columns would not reach."""
    read, held = _engine.read_table(atmosphere.text)["columns"], atmosphere.columns
    if read.keys() != held.keys() or not all(np.array_equal(read[name], held[name]) for name in read):
        raise ProblemError(key, "this atmosphere's columns have been changed; give its `columns` in its place")
    return atmosphere.text
