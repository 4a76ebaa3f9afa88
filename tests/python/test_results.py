"""The answers are the engine's, in Python's types."""

import json
import pickle

import numpy as np
import pytest
import stokeslab

FIELD = {"gauss": 20, "inclination": 60}
DRAFT = {"accuracy": "draft"}
PROBLEMS = {
    "default": {},
    "interior": {"numerics": DRAFT | {"estimateError": True}, "output": {"depthAt": [0, 2]}},
    "lower level": {
        "medium": {"thickness": 1},
        "transition": {"lowerJ": 1, "upperJ": 1},
        "scattering": {"lowerLevel": "polarized"},
        "numerics": DRAFT,
        "output": {"depthAt": [0]},
    },
    "doublet": {"medium": {"thickness": 1, "fineStructure": {"splitting": 10}}, "numerics": DRAFT},
    "model": {
        "medium": {"kind": "atmosphere", "line": "na-i-d2", "field": FIELD},
        "numerics": DRAFT,
        "output": {"contributions": True, "table": True, "responseMaps": ["gauss"], "responseHeights": [500, 900]},
    },
    "clouds": {
        "medium": {"kind": "cloud", "field": FIELD, "front": {}},
        "output": {"rays": [{"mu": 0}], "ambiguities": True, "responses": ["medium.field.gauss"]},
    },
}


def differences(ours, printed, path=""):
    """The places where two JSON values differ. The command leaves out what is empty or false."""
    if isinstance(ours, dict) and isinstance(printed, dict):
        shared = [key for key in ours | printed if key in printed or ours[key] not in ([], False)]
        return [place for key in shared for place in differences(ours.get(key), printed.get(key), f"{path}.{key}")]
    if isinstance(ours, list) and isinstance(printed, list) and len(ours) == len(printed):
        return [place for pair in zip(ours, printed, strict=True) for place in differences(*pair, path)]
    return [] if ours == printed else [path]


@pytest.mark.filterwarnings("ignore::stokeslab.ProblemWarning")
@pytest.mark.parametrize("name", PROBLEMS)
def test_a_result_is_the_commands_to_the_last_bit_and_pickles(name, command):
    result = pickle.loads(pickle.dumps(stokeslab.solve(PROBLEMS[name])))
    ours = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert ours.pop("problem") == PROBLEMS[name]
    assert differences(ours, command("solve", PROBLEMS[name])) == []
    assert len(repr(result)) < 3000


def test_numbers_come_as_arrays_and_counts_as_integers():
    result = stokeslab.solve(PROBLEMS["model"])
    ray, points = result.rays[0], len(result.air_wavelengths)
    assert (type(ray.i), ray.i.dtype, ray.i.shape, ray.i.flags.writeable) == (np.ndarray, float, (points,), True)
    assert ray.response_maps["gauss"].q.shape == (2, points)
    assert (type(result.iterations), type(ray.mu), result.frequencies, ray.vanishing) == (int, float, None, [])


def test_a_thin_slab_lit_from_below_scatters_as_rayleigh_says():
    mu = np.array([0.1, 0.5, 0.9])
    medium = {"thickness": 1e-5, "epsilon": 0, "illumination": {"sides": "bottom", "mu": 1}}
    output = {"rays": [{"mu": cosine} for cosine in mu], "frequencies": np.zeros(1)}
    rays = stokeslab.solve({"medium": medium, "scattering": {"redistribution": "complete"}, "output": output}).rays
    assert [ray.q[0] / ray.i[0] for ray in rays] == pytest.approx((1 - mu**2) / (1 + mu**2), abs=1e-3)


def test_a_fit_finds_the_field_and_is_the_commands(filament, columns, command):
    guess = filament | {"medium": filament["medium"] | {"field": {"gauss": 400, "inclination": 30, "azimuth": 20}}}
    free = [f"medium.field.{key}" for key in ("gauss", "inclination", "azimuth")]
    request = {"problem": guess, "free": free, "search": "local", "map": {"keys": free[:2], "points": 3}}
    columns["V"][5] = np.nan
    stages = set()
    with pytest.warns(stokeslab.ProblemWarning, match="The Hanle effect is saturated"):
        fit = stokeslab.fit(request, observation=columns, on_progress=lambda progress: stages.add(progress.stage))
    best = pickle.loads(pickle.dumps(fit)).solutions[0]
    assert [best.values[key] for key in free] == pytest.approx([700, 50, 30], rel=1e-3)
    assert (best.correlations.shape, fit.map.chi_square.shape, "map" in stages) == ((3, 3), (3, 3), True)
    assert np.flatnonzero(np.isnan(best.rays[0].v.residuals)).tolist() == [5]
    assert stokeslab.solve(json.loads(json.dumps(best.problem))).rays[0].q == pytest.approx(columns["Q"], abs=1e-6)
    text = stokeslab.read_observation(columns).text
    assert differences(fit.to_dict(), command("fit", request | {"observation": text})) == []


def test_a_study_is_the_commands(command):
    request = {"problem": {"medium": {"kind": "atmosphere", "continuumOnly": True}}, "formalSolvers": ["delo-linear"]}
    study = pickle.loads(pickle.dumps(stokeslab.study(request, levels=3)))
    assert study.runs[0].i.errors.shape == (len(study.depths),)
    assert differences(study.to_dict(), command("study", request | {"levels": 3})) == []


def test_a_refusal_has_its_key_and_pickles():
    with pytest.raises(ValueError, match="^medium.thikness: unknown key; did you mean `thickness`") as refusal:
        stokeslab.solve({"medium": {"thikness": 10}})
    copy = pickle.loads(pickle.dumps(refusal.value))
    assert (type(copy), copy.key, str(copy)) == (stokeslab.ProblemError, "medium.thikness", str(refusal.value))


def test_warnings_point_at_the_callers_line():
    with pytest.warns(stokeslab.ConvergenceWarning, match="after 1 iterations") as heard:
        result = stokeslab.solve({"numerics": {"maxIterations": 1}})
    assert (result.converged, [warning.filename for warning in heard]) == (False, [__file__])
    with pytest.warns(stokeslab.ProblemWarning) as heard:
        result = stokeslab.solve({"medium": {"kind": "atmosphere", "line": "fe-i-6302"}, "numerics": DRAFT})
    assert [(warning.category, str(warning.message)) for warning in heard] == [
        (stokeslab.ProblemWarning, text) for text in result.warnings
    ]
