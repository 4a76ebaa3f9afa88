"""The calls into the engine. Each releases the GIL, and stops on Ctrl-C."""

from collections.abc import Callable, Mapping
from typing import Any

from . import _engine
from ._answers import Atmosphere, Result
from ._errors import warn
from ._inputs import Inputs, Source, keys_of
from ._records import Kind, build
from .results import Fit, FitProgress, Inspection, Progress, Study


def solve(problem: Mapping[str, Any], *, on_progress: Callable[[Progress], object] | None = None) -> Result:
    """Computes the Stokes profiles that leave a slab, an atmosphere or a cloud.

    >>> result = solve({"medium": {"thickness": 100}, "output": {"frequencies": [0, 1, 2]}})
    >>> result.rays[0].q.shape
    (3,)

    Args:
        problem: The keys of a problem file, all of which have defaults. A list may be an array, and `medium.table`
            anything that `read_atmosphere` takes or gives.
        on_progress: Called at each iteration. What it raises ends the solve.

    Raises:
        ProblemError: The problem was refused. Its `key` says where.

    Warns:
        ProblemWarning: For each of the result's `warnings`.
    """
    inputs = Inputs()
    keys = inputs.problem(problem)
    with inputs.naming_rows():
        values = _engine.solve(keys, _typed(on_progress, Progress))
    result = build(Result, values, problem=keys)
    warn(result.warnings, result.converged)
    return result


def fit(
    request: Mapping[str, Any] | None = None,
    /,
    *,
    on_progress: Callable[[FitProgress], object] | None = None,
    **keys: Any,
) -> Fit:
    """Finds the values of the free keys that explain an observation.

    >>> columns = {"air_wavelength_angstrom": [10830.1, 10830.3, 10830.5], "I": [0.88, 0.8, 0.87], "sigma_I": 0.01}
    >>> filament = {"medium": {"kind": "cloud"}, "output": {"rays": [{"mu": 1}]}}
    >>> best = fit(problem=filament, observation=columns, free=["medium.opticalDepth"]).solutions[0]
    >>> list(best.errors)
    ['medium.opticalDepth']

    Args:
        request: The keys of a fit: `problem`, `observation`, `free`, `bounds`, `reading`, `noise`, `masks`, `weights`,
            `search`, `map` and `spread`. The observation is anything that `read_observation` takes or gives.
        on_progress: Called as the fit goes, with its `best` values so far. What it raises ends the fit.
        keys: The same keys by name, which are laid over the request's.

    Raises:
        ProblemError: The request was refused, or `reading` leaves a question about the observation open.

    Warns:
        ProblemWarning: For each warning of the fit and of its best solution.
    """
    inputs = Inputs()
    whole, observation = inputs.fit(_laid_over(request, keys))
    with inputs.naming_rows():
        answer = build(Fit, _engine.fit(whole, observation, _typed(on_progress, FitProgress)))
    warn(answer.warnings + [text for best in answer.solutions[:1] for text in best.warnings], answer.converged)
    return answer


def study(
    request: Mapping[str, Any] | None = None,
    /,
    *,
    on_progress: Callable[[Progress], object] | None = None,
    **keys: Any,
) -> Study:
    """Measures how the error falls with the number of depths, in a smoothed atmosphere.

    Args:
        request: The keys of a study: `problem`, `levels`, `formalSolvers`, `opticalDepths` and `top`.
        on_progress: Called at each iteration. What it raises ends the study.
        keys: The same keys by name, which are laid over the request's.

    Raises:
        ProblemError: The request was refused.
    """
    inputs = Inputs()
    whole = inputs.request(_laid_over(request, keys))
    with inputs.naming_rows():
        answer = build(Study, _engine.study(whole, _typed(on_progress, Progress)))
    warn(answer.warnings, answer.converged)
    return answer


def read_atmosphere(source: Source, *, constants: Mapping[str, float] | None = None) -> Atmosphere:
    """Reads a line's table, or a plain model: MULTI/RH, SIR, Hazel, MARCS, ATLAS or named columns.

    >>> read_atmosphere({"z (Mm)": [0, 0.5, 2], "T (K)": [6400, 4400, 9000]}).columns["height_km"]
    array([2000.,  500.,    0.])

    Args:
        source: A file's name, text or bytes, an open file, a DataFrame, or a dict of arrays by the columns' names.
        constants: For arrays, what a file has in its comment rows, such as `{"log g": 4.44}`.

    Raises:
        ProblemError: It cannot be read. The message names the line, or the row from 0.
    """
    inputs = Inputs()
    text = inputs.table(source, "medium.table", constants)
    with inputs.naming_rows():
        atmosphere = build(Atmosphere, _engine.read_table(text), text=text)
    warn(atmosphere.warnings)
    return atmosphere


def read_observation(source: Source, **keys: Any) -> Inspection:
    """Reads observed profiles: column text, Hazel, SIR, FITS or named columns.

    Whatever the source leaves open is guessed, with a warning. To give the answer to `fit` is to accept the guesses.

    Args:
        source: A file's name, text or bytes, an open file, a DataFrame, or a dict of arrays by the columns' names.
        keys: Those of a fit. `reading` answers the questions, `problem` helps the guesses, and `noise` and `masks` are
            applied to the answer's `observation`.

    Raises:
        ProblemError: It cannot be read. The message names the line, or the row from 0.
    """
    inputs = Inputs()
    options, observation = inputs.fit(keys | {"observation": source})
    with inputs.naming_rows():
        inspection = build(Inspection, _engine.read_observation(options, observation))
    # A fit takes its text, which a change to these would not reach.
    for ray in inspection.observation.rays:
        signals = [signal for signal in (ray.i, ray.q, ray.u, ray.v) if signal]
        for array in [ray.at, *(part for signal in signals for part in (signal.values, signal.sigma))]:
            if array is not None:
                array.setflags(write=False)
    guesses = [f"Guessed reading.{asked.key}: {asked.reason}" for asked in inspection.questions if not asked.answered]
    warn(guesses + inspection.warnings)
    return inspection


def template(line: str = "ca-i-4227") -> str:
    """The text of FAL-C: a line's built-in table, or for a line that has none, such as `h-alpha`, the plain model."""
    return _engine.template(line)


def _laid_over(request: object, keys: dict[str, Any]) -> dict[str, Any]:
    return keys if request is None else keys_of(request, "request") | keys


def _typed(callback: Callable[[Kind], object] | None, kind: type[Kind]) -> Callable[[dict[str, Any]], object] | None:
    return None if callback is None else lambda values: callback(build(kind, values))
