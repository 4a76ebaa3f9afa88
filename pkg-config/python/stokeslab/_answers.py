"""The results to which Python adds something."""

from dataclasses import dataclass
from typing import Any

from .results import Contents, Solution


@dataclass(frozen=True, eq=False, repr=False)
class Result(Solution):
    """A `Solution`, whose docstring lists the other attributes, with what it solves.

    Attributes:
        problem: The problem as it was given, in JSON's values and with its files read.
    """

    problem: dict[str, Any]


@dataclass(frozen=True, eq=False, repr=False)
class Atmosphere(Contents):
    """The `Contents` of a table or a plain model, whose docstring lists the other attributes.

    Attributes:
        text: The whole of it, as `medium.table` holds it.
    """

    text: str
