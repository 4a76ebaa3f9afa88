"""<stokes-lab> as a widget. Its other half is www/src/notebook/cell.ts."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

import traitlets
from anywidget import AnyWidget, WidgetTrait
from traitlets import All, Bunch, Instance, validate
from traitlets.utils.sentinel import Sentinel

from . import _traits
from ._answers import Result
from ._browser import Script, preset_named, text_of
from ._calls import solve
from ._errors import ProblemError
from ._inputs import Inputs, Source
from ._paths import laid_over, value_at, with_value
from ._records import build
from ._traits import Attribute
from .results import Fit, FitSolution

OF_FIGURE = ("problem", "panels", "curves", "view", "sweep", "study", "observation", "simulation", "fit")
STATE = (*OF_FIGURE, "controls", "theme", "manual", "height")
UNSHOWN = "<StokesLab figure. To keep it in an export, save the notebook with its widget state.>"


class Figure(AnyWidget):
    """A live figure, as `figure` makes it. The reader's browser solves it.

    Each argument of `figure` but `preset` is a trait, which can be read, set and observed, and follows the reader's
    changes. `figure["medium.field.gauss"]` reads or sets one key of the problem.

    Attributes:
        fitted: The answer when the reader last pressed Fit, or None.
    """

    problem = Attribute(_traits.problem, {})
    panels = Attribute(_traits.words)
    controls = Attribute(_traits.words)
    curves = Attribute(_traits.curves, [])
    view = Attribute(_traits.with_problem, {})
    sweep = Attribute(_traits.with_problem, {})
    study = Attribute(_traits.with_problem, {})
    observation = Attribute(_traits.observation)
    simulation = Attribute(_traits.with_problem)
    fit = Attribute(_traits.with_problem)
    theme = Attribute(_traits.one_of("light", "dark"))
    manual = Attribute(_traits.one_of(True, False), False)
    height = Attribute(_traits.pixels)
    fitted = Instance(Fit, allow_none=True)
    _script = WidgetTrait().tag(sync=True)

    _result: Result | None = None
    _is_result_observed = False
    _readers_problem: object = None

    def __init__(self, **state: Any) -> None:
        self._esm = text_of("loader.js")
        super().__init__(_script=Script.shared(), **self._checked(state))
        self.on_msg(self._receive)

    @property
    def state(self) -> dict[str, Any]:
        """All its settings, as JSON's values. `figure(**state)` is another like it. To set some, give only those."""
        return {name: getattr(self, name) for name in STATE}

    @state.setter
    def state(self, state: Mapping[str, Any]) -> None:
        checked = self._checked(state)
        with self.hold_sync(), self.hold_trait_notifications():
            for name, value in checked.items():
                setattr(self, name, value)

    @property
    def result(self) -> Result:
        """The solution of `problem` as it now stands. It is solved here, and so waits for no browser.

        Set it to a result or a fit, and the figure takes that one's problem.
        """
        if self._result is None or self._result.problem != self.problem:
            self._result = solve(self.problem)
        return self._result

    @result.setter
    def result(self, answer: Result | Fit | FitSolution) -> None:
        chosen = answer.solutions[0] if isinstance(answer, Fit) else answer
        if not isinstance(chosen, Result | FitSolution):
            raise ProblemError("result", f"expected an answer of `solve` or `fit`, and found a {type(answer).__name__}")
        self._result = chosen if isinstance(chosen, Result) else None
        self.problem = chosen.problem

    @property
    def preset(self) -> None:
        """A preset only gives the first values of `problem`, `panels` and `simulation`."""

    @preset.setter
    def preset(self, _name: str) -> None:
        raise ProblemError("preset", "only a new figure takes one; or set `state` to that of `figure(preset=...)`")

    def __getitem__(self, path: str) -> Any:
        with suppress(KeyError):
            return value_at(self.problem, path)
        return value_at(_traits.filled_in(self.problem), path)

    def __setitem__(self, path: str, value: Any) -> None:
        self.problem = with_value(self.problem, path, value)

    def __repr__(self) -> str:
        return UNSHOWN

    def observe(
        self,
        handler: Callable[..., Any],
        names: Sentinel | str | Iterable[Sentinel | str] = All,
        type: Sentinel | str = "change",
    ) -> None:
        """As for any widget. While `result` is observed, each new problem is solved here too."""
        listed = [names] if isinstance(names, str | Sentinel) else list(names)
        self._is_result_observed |= "result" in listed
        super().observe(handler, listed, type)

    def set_state(self, sync_data: dict[str, Any]) -> None:
        self._readers_problem = sync_data.get("problem")
        super().set_state(sync_data)

    @validate("problem")
    def _solvable(self, proposal: Bunch) -> Any:
        """The reader's controls may pass through a problem that is refused. The figure itself tells them so."""
        if proposal.value != self._readers_problem:
            _traits.filled_in(proposal.value)
        return proposal.value

    @traitlets.observe("problem")
    def _announce_result(self, _change: Bunch) -> None:
        if self._is_result_observed:
            with suppress(ProblemError):
                old = self._result
                self.notify_change(Bunch(name="result", old=old, new=self.result, owner=self, type="change"))

    def _receive(self, _widget: AnyWidget, message: dict[str, Any], _buffers: object) -> None:
        if "fitted" in message:
            self.fitted = build(Fit, message["fitted"])

    @classmethod
    def _checked(cls, state: Mapping[str, Any]) -> dict[str, Any]:
        """All of it is read before any is set, so that a refusal changes nothing."""
        if unknown := [name for name in state if name not in STATE]:
            raise ProblemError(unknown[0], f"unknown key; choose from {', '.join(STATE)}")
        checked = {name: getattr(cls, name).validate(None, value) for name, value in state.items()}
        _traits.filled_in(checked.get("problem", {}))
        return checked


def figure(
    problem: Mapping[str, Any] | None = None,
    *,
    preset: str | None = None,
    controls: str | Sequence[str] | None = None,
    panels: str | Sequence[str] | None = None,
    curves: Sequence[Mapping[str, Any]] | None = None,
    view: Mapping[str, Any] | None = None,
    sweep: Mapping[str, Any] | None = None,
    study: Mapping[str, Any] | None = None,
    observation: Source = None,
    simulation: Mapping[str, Any] | None = None,
    fit: Mapping[str, Any] | None = None,
    theme: str | None = None,
    manual: bool = False,
    height: int | None = None,
) -> Figure:
    """A live figure for a notebook's cell. The arguments are the attributes of <stokes-lab>.

    >>> slab = figure(preset="hanle-slab", controls="medium.field.hanle", panels="q u")
    >>> slab["medium.field.hanle"] = 3
    >>> slab.result.converged
    True

    Args:
        problem: As for `solve`. With a `preset`, its keys are laid over the preset's.
        preset: A named problem, such as `ca-i-4227` or `prominence`. With neither this nor `problem`: `hanle-slab`.
        controls: The keys that get a slider or a switch. `medium.thickness:1:1e6` also sets a slider's reach.
        panels: What is drawn, such as `q u v geometry`.
        curves: Curves to compare, each with a `label`, and keys to `set` or a whole `problem`.
        view: How it is shown, such as `{"range": [-3, 3]}`.
        sweep: The `key` that the `sweep-*` panels vary, and `from`, `to`, `points` and `log`.
        study: The keys of the convergence study in the `study-*` panels.
        observation: Points to draw over the profiles, as for `fit`.
        simulation: In its place, one that is made on the spot from a `problem`, with `noise` and a `seed`.
        fit: The keys with which the `fit` panel fits it.
        theme: `light` or `dark`. Left out: the notebook's.
        manual: Whether the reader has to press Run.
        height: That of a plot, in pixels.

    Raises:
        ProblemError: The problem was refused, or there is no such preset.
    """
    state = {name: value for name, value in locals().items() if name in STATE and value is not None}
    if preset is None and problem is not None:
        return Figure(**state)
    base = preset_named("hanle-slab" if preset is None else preset)
    whole = laid_over(base["problem"], Inputs().problem({} if problem is None else problem))
    return Figure(**base | state | {"problem": whole})
