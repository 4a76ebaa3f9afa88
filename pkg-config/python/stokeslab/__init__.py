"""Polarized spectral line transfer: scattering, the Hanle effect and the Zeeman effect.

>>> ray = solve({"medium": {"thickness": 1e4}, "output": {"frequencies": [0]}}).rays[0]
>>> bool(ray.q[0] / ray.i[0] > 0.01)
True

`solve`, `fit` and `study` take the keys of the command's JSON, as dicts. `read_atmosphere` and `read_observation` read
files or arrays, and `figure` is a live figure for a notebook. `stokeslab.results` has the parts of their answers.
"""

from typing import TYPE_CHECKING, Any

from . import results
from ._answers import Atmosphere, Result
from ._calls import fit, read_atmosphere, read_observation, solve, study, template
from ._engine import VERSION as __version__
from ._errors import ConvergenceWarning, EngineError, ProblemError, ProblemWarning
from .results import Fit, Inspection, Study

if TYPE_CHECKING:
    from ._figure import Figure, figure
else:

    def __getattr__(name: str) -> Any:
        """A script or a worker that draws no figure does not wait for IPython to load."""
        if name not in ("Figure", "figure"):
            raise AttributeError(f"module 'stokeslab' has no attribute {name!r}")
        from . import _figure

        return getattr(_figure, name)

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "Atmosphere",
    "ConvergenceWarning",
    "EngineError",
    "Figure",
    "Fit",
    "Inspection",
    "ProblemError",
    "ProblemWarning",
    "Result",
    "Study",
    "__version__",
    "figure",
    "fit",
    "read_atmosphere",
    "read_observation",
    "results",
    "solve",
    "study",
    "template",
]
