"""What a call may raise, and what it may warn of."""

import sys
import warnings
from collections.abc import Iterable
from types import FrameType


class ProblemError(ValueError):
    """The input was refused.

    Attributes:
        key: The path of the key at fault, such as `medium.field.gauss`.
        message: What is wrong with it, and what to do.
    """

    def __init__(self, key: str, message: str) -> None:
        super().__init__(key, message)
        self.key = key
        self.message = message

    def __str__(self) -> str:
        return f"{self.key}: {self.message}"


class EngineError(RuntimeError):
    """The engine failed, or this installation lacks a part. The input may be sound."""


class ProblemWarning(UserWarning):
    """Something to know before trusting the numbers."""


class ConvergenceWarning(ProblemWarning):
    """An iteration stopped short of its tolerance."""


def warn(messages: Iterable[str], converged: bool = True) -> None:
    """Issues the engine's warnings, as from the user's own line."""
    kinds = {text: ConvergenceWarning if text.startswith("Not converged") else ProblemWarning for text in messages}
    if not converged and ConvergenceWarning not in kinds.values():
        kinds["Not converged: an iteration stopped short of its tolerance."] = ConvergenceWarning
    for text, kind in kinds.items():
        warnings.warn(text, kind, stacklevel=_own_frames())


def _own_frames() -> int:
    frame: FrameType | None = sys._getframe()
    count = 0
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, count = frame.f_back, count + 1
    return count
