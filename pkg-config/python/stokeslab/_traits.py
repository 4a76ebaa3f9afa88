"""The attributes of <stokes-lab> as traits, which take Python's values and hold those of JSON."""

from collections.abc import Callable
from copy import deepcopy
from typing import Any

from traitlets import HasTraits, TraitType

from . import _engine
from ._errors import ProblemError
from ._inputs import Inputs, keys_of
from ._values import plain


class Attribute(TraitType[Any, Any]):
    """It gives a copy, so that a dict which is changed and then set again counts as new."""

    def __init__(self, read: Callable[[Any, str], Any], default: Any = None) -> None:
        super().__init__(default)
        self.tag(sync=True)
        self.read = read

    def validate(self, _owner: HasTraits | None, value: Any) -> Any:
        return self.default_value if value is None else self.read(value, str(self.name))

    def get(self, obj: HasTraits, cls: type[Any] | None = None) -> Any:
        return deepcopy(super().get(obj, cls))


def problem(value: Any, _name: str) -> dict[str, Any]:
    return Inputs().problem(value)


def with_problem(value: Any, name: str) -> dict[str, Any]:
    """A dict that may hold a problem, such as a curve or a simulation."""
    keys = keys_of(value, name)
    own = {"problem": Inputs().problem(keys["problem"], f"{name}.problem")} if "problem" in keys else {}
    return dict(plain(keys | own, name))


def curves(value: Any, name: str) -> list[dict[str, Any]]:
    if not isinstance(value, list | tuple):
        raise ProblemError(name, f"expected a list, and found a {type(value).__name__}")
    return [with_problem(curve, f"{name}[{place}]") for place, curve in enumerate(value)]


def words(value: Any, name: str) -> list[str]:
    listed = value.split() if isinstance(value, str) else plain(value, name)
    if not (isinstance(listed, list) and all(isinstance(word, str) for word in listed)):
        raise ProblemError(name, "expected a list of names, or one text with spaces between them")
    return listed


def one_of(*choices: object) -> Callable[[Any, str], Any]:
    def read(value: Any, name: str) -> Any:
        if (choice := plain(value, name)) not in choices:
            raise ProblemError(name, f"expected {' or '.join(map(repr, choices))}")
        return choice

    return read


def pixels(value: Any, name: str) -> float:
    number = plain(value, name)
    if not (isinstance(number, int | float) and number > 0):
        raise ProblemError(name, "expected a positive number of pixels")
    return number


def observation(value: Any, name: str) -> str:
    file = Inputs().observation(value, name)
    if file.startswith(b"SIMPLE  ="):
        raise ProblemError(name, "a figure holds only text, so give it `read_observation` of a FITS file")
    return _engine.decode(file)


def filled_in(problem: dict[str, Any]) -> dict[str, Any]:
    """The problem with its defaults, unless the engine refuses it."""
    return dict(plain(_engine.normalize(problem), ""))
