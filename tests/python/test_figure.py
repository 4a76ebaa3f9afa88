"""A figure as Python sees it. tests/browser/notebook.spec.ts has it in a browser."""

import json

import ipywidgets
import numpy as np
import pytest
import stokeslab
from ipywidgets.embed import dependency_state


def test_a_preset_lies_beneath_the_problem():
    changes = {"medium": {"field": {"gauss": 5, "inclination": None}}, "output": {"rays": [{"azimuth": 9}]}}
    figure = stokeslab.figure(changes, preset="ca-i-4227", controls="medium.field.gauss")
    assert (figure["medium.line"], figure["medium.field.gauss"], figure["medium.field.inclination"]) == (
        "ca-i-4227",
        5,
        0,
    )
    assert figure.problem["output"]["rays"] == [{"mu": 0.17, "azimuth": 9}]
    assert (figure.panels, figure.controls) == (["i", "q", "u"], ["medium.field.gauss"])
    own = stokeslab.figure({"medium": {"table": stokeslab.template()}}, preset="ca-i-4227")
    assert "model" not in own.problem["medium"]
    assert stokeslab.figure().problem == stokeslab.figure(preset="hanle-slab").problem != stokeslab.figure({}).problem


def test_its_result_follows_its_problem_however_that_changes():
    figure, heard = stokeslab.figure({}), []
    figure.observe(lambda change: heard.append(change.new.problem["medium"]["thickness"]), "result")
    figure["medium.thickness"] = np.float64(1)
    problem = figure.problem
    problem["medium"]["thickness"] = 2
    figure.problem = problem
    figure.state = {"problem": {"medium": {"thickness": 3}}, "panels": "q"}
    figure.result = stokeslab.solve({"medium": {"thickness": 4}})
    figure.set_state({"problem": {"medium": {"thickness": 5}}})
    assert heard == [1, 2, 3, 4, 5]
    assert np.array_equal(figure.result.rays[0].q, stokeslab.solve({"medium": {"thickness": 5}}).rays[0].q)


def test_it_shows_a_fit_and_its_state_makes_another(filament, columns):
    figure = stokeslab.figure(observation=columns, curves=[{"set": {"medium.beta": np.int8(1)}}], height=200)
    figure.result = stokeslab.fit(problem=filament, observation=columns)
    assert figure.result.rays[0].v == pytest.approx(columns["V"], abs=1e-12)
    assert stokeslab.figure(**json.loads(json.dumps(figure.state))).state == figure.state


@pytest.mark.parametrize(
    ("change", "key"),
    [
        (lambda figure: figure.__setitem__("medium.thickness", -1), "medium.thickness"),
        (lambda figure: figure.__setitem__("output.rays.7.mu", 1), "output.rays.7.mu"),
        (lambda figure: setattr(figure, "problem", {"medum": {}}), "medum"),
        (lambda figure: setattr(figure, "view", {"at": np.nan}), "view.at"),
        (lambda figure: setattr(figure, "state", {"panels": "v", "problem": {"medum": {}}}), "medum"),
        (lambda figure: setattr(figure, "state", {"panels": "v", "panel": "v"}), "panel"),
        (lambda figure: setattr(figure, "state", {"panels": "v", "theme": "blue"}), "theme"),
        (lambda figure: setattr(figure, "result", {}), "result"),
        (lambda figure: setattr(figure, "preset", "prominence"), "preset"),
        (lambda _figure: stokeslab.figure(preset="sun"), "preset"),
    ],
)
def test_a_refusal_changes_nothing(change, key):
    figure = stokeslab.figure()
    before = figure.state
    with pytest.raises(stokeslab.ProblemError) as refusal:
        change(figure)
    assert (refusal.value.key, figure.state) == (key, before)


def test_the_reader_may_leave_it_on_a_problem_that_is_refused():
    figure = stokeslab.figure()
    figure.observe(print, "result")
    figure.set_state({"problem": {"medium": {"thickness": -1}}})
    assert figure["medium.thickness"] == -1
    with pytest.raises(stokeslab.ProblemError):
        _ = figure.result


def test_figures_share_one_copy_of_the_engine():
    stokeslab.figure()
    ipywidgets.Widget.close_all()
    one, three = [len(json.dumps(dependency_state([stokeslab.figure() for _ in range(count)]))) for count in (1, 3)]
    assert 1e6 < one < three < one + 1e4
