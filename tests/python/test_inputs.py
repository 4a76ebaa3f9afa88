"""Problems, atmospheres and observations, as Python's users hold them."""

import copy
import io
import json
import pickle

import numpy as np
import pandas as pd
import pytest
import stokeslab

GAS = {"height_km": [2000.0, 1000, 500, 0, -100], "temperature_K": [8000.0, 6000, 4400, 6500, 9400]}
ITSELF = {}
ITSELF["field"] = ITSELF


class Quantity(np.ndarray):
    """As astropy's."""

    unit = "nm"


def refusal(call, *arguments, **keys):
    with pytest.raises(stokeslab.ProblemError) as caught:
        call(*arguments, **keys)
    return str(caught.value)


def light(table, **medium):
    problem = {"medium": {"table": table, **medium}, "numerics": {"accuracy": "draft"}}
    ray = stokeslab.solve(problem).rays[0]
    return np.array([ray.i, ray.q, ray.u, ray.v])


def test_numpys_values_are_numbers_and_the_problem_is_left_alone():
    problem = {
        "medium": {"thickness": np.int64(100), "damping": np.float32(0.5), "field": {"turbulent": np.False_}},
        "scattering": {"redistribution": np.str_("complete")},
        "output": {"frequencies": pd.Series([0, 1]), "rays": ({"mu": np.array(0.5)},), "depthAt": range(2)},
    }
    before = repr(problem)
    assert json.dumps(stokeslab.solve(problem).problem) == json.dumps(
        {
            "medium": {"thickness": 100, "damping": 0.5, "field": {"turbulent": False}},
            "scattering": {"redistribution": "complete"},
            "output": {"frequencies": [0, 1], "rays": [{"mu": 0.5}], "depthAt": [0, 1]},
        }
    )
    assert repr(problem) == before


@pytest.mark.parametrize(
    ("problem", "said"),
    [
        ("{}", "problem: expected a dict, and found a str"),
        ({"medium": {"thickness": float("nan")}}, "medium.thickness: must be a finite number"),
        ({"medium": {"thickness": np.float32("inf")}}, "medium.thickness: must be a finite number"),
        ({"medium": {"thickness": 10**400}}, "medium.thickness: must be a finite number"),
        ({"medium": {"thickness": 1j}}, "medium.thickness: expected a number"),
        ({"medium": {"kind": "\udc80"}}, "medium.kind: "),
        ({"medium": ITSELF}, "medium.field.field.field"),
        ({"output": {"frequencies": np.array([0, np.nan])}}, "output.frequencies[1]: must be a finite number"),
        ({"output": {"frequencies": np.ma.masked_equal([0, 9], 9)}}, "output.frequencies[1]: must be a finite number"),
        ({"output": {"frequencies": np.eye(2)}}, "output.frequencies[0]: "),
        ({"output": {"frequencies": {0, 1}}}, "output.frequencies: expected a number, a text, a list or a dict"),
        ({"output": {"wavelengths": np.ones(2).view(Quantity)}}, "output.wavelengths: carries the unit nm"),
        ({"medium": {"table": "missing.atmos"}}, "medium.table: cannot read 'missing.atmos': No such file"),
        ({"medium": {"table": GAS, "tableFile": "a"}}, "medium.tableFile: give either"),
        ({"medium": {"atom": "{\n]"}}, "medium.atom: "),
        ({"medium": {"table": np.eye(3)}}, "medium.table: expected a file's name"),
        ({"medium": {"table": {}}}, "medium.table: found no arrays"),
        ({"medium": {"table": GAS | {"v_turb": [1, 2]}}}, "medium.table: the columns need one length"),
        ({"medium": {"table": GAS | {"v_turb": "slow"}}}, "medium.table: the column `v_turb` holds something other"),
        ({"medium": {"table": GAS | {"v_turb": np.eye(5)}}}, "medium.table: the column `v_turb` has the shape (5, 5)"),
        ({"medium": {"table": {"z": np.ones(2).view(Quantity)}}}, "medium.table: the column `z` carries the unit nm"),
        ({"medium": {"table": pd.DataFrame(np.eye(2), columns=["T", "T"])}}, "medium.table: two columns are named `T`"),
        ({"medium": {"table": GAS | {"v_turb_km_s": [1, 1, 1, np.nan, 1]}}}, "medium.table: row 3, column 3 (v_turb"),
        ({"medium": {"table": "z_km,T_K\n0,6000\n100,x\n"}}, "medium.table: line 3, column 2"),
    ],
)
def test_bad_input_is_refused_by_its_key(problem, said):
    assert refusal(stokeslab.solve, problem).startswith(said)


def test_an_atmosphere_is_the_same_in_every_form(tmp_path, monkeypatch):
    frame = pd.DataFrame(GAS)
    text, file = frame.to_csv(index=False), tmp_path / "gas.csv"
    file.write_text(text, encoding="utf-16")
    monkeypatch.chdir(tmp_path)
    tables = [GAS, frame, frame.set_index("height_km"), frame.convert_dtypes(), frame.to_records(index=False)]
    files = [text, text.encode(), io.StringIO(text), file, "gas.csv"]
    for source in [*tables, *files, {"z (Mm)": frame.height_km / 1000, "T [K]": frame.temperature_K}]:
        read = pickle.loads(pickle.dumps(stokeslab.read_atmosphere(source)))
        assert {name: values.tolist() for name, values in read.columns.items()} == GAS
    expected = light(text, line="na-i-d2")
    assert np.array_equal(light(frame, line="na-i-d2"), expected)
    assert np.array_equal(light(None, tableFile="gas.csv", line="na-i-d2"), expected)


def test_a_tables_columns_and_constants_solve_as_the_built_in_line():
    built_in = stokeslab.read_atmosphere(stokeslab.template("sr-i-4607"))
    line = built_in.line
    constants = {"vacuum_wavelength_angstrom": line.wavelength, "A_ul_s": line.einstein_a, "atomic_mass_amu": line.mass}
    own = stokeslab.read_atmosphere(pd.DataFrame(built_in.columns), constants=constants)
    assert np.array_equal(light(own), light(None, kind="atmosphere", line="sr-i-4607"))
    assert refusal(stokeslab.read_atmosphere, own.text, constants=constants).startswith("constants: ")


def test_a_models_columns_keep_the_direction_of_its_field(root):
    model = stokeslab.read_atmosphere(next((root / "fuzz/seeds/models").glob("sir*")))
    assert light(model.columns, line="na-i-d2") == pytest.approx(light(model, line="na-i-d2"), rel=1e-6, abs=1e-14)


def test_a_change_to_what_was_read_is_never_ignored(columns):
    atmosphere = stokeslab.read_atmosphere(GAS)
    atmosphere.columns["temperature_K"] += 100
    assert "give its `columns`" in refusal(light, atmosphere, line="na-i-d2")
    inspection = stokeslab.read_observation(columns)
    with pytest.raises(ValueError, match="read-only"):
        inspection.observation.rays[0].q.values[0] = 0
    assert refusal(stokeslab.fit, observation=inspection, reading={"q": "percent"}).startswith("reading: ")


def test_an_atom_comes_from_its_file(root):
    file = root / "src/populations/atoms/na-i.json"
    medium = {"line": "na-i-d2", "table": GAS}
    by_name = stokeslab.solve({"medium": medium | {"atomFile": file}, "numerics": {"accuracy": "draft"}})
    assert by_name.problem["medium"]["atom"] == json.loads(file.read_text())
    assert np.array_equal(by_name.rays[0].i, light(GAS, line="na-i-d2")[0])


def test_an_observation_is_the_same_in_every_form(columns, filament, tmp_path):
    frame = pd.DataFrame(columns)
    frame.to_csv(tmp_path / "profiles.csv")
    masked = columns | {"Q": np.ma.masked_array(columns["Q"], np.arange(40) == 7)}
    missing = frame.convert_dtypes()
    missing.loc[7, "Q"] = pd.NA
    for source, gaps in [(columns, 0), (frame, 0), (tmp_path / "profiles.csv", 0), (masked, 1), (missing, 1)]:
        inspection = pickle.loads(pickle.dumps(stokeslab.read_observation(source)))
        assert np.array_equal(inspection.observation.rays[0].v.values, columns["V"])
        for observation in (source, inspection):
            fit = stokeslab.fit(problem=filament, observation=observation)
            assert (fit.points, fit.solutions[0].chi_square < 1e-12) == (160 - gaps, True)


def test_what_an_observation_leaves_open_is_guessed_aloud_and_never_fitted(columns, filament):
    vague = {"wavelength" if "wavelength" in name else name: values for name, values in columns.items()}
    with pytest.warns(stokeslab.ProblemWarning, match="Guessed reading") as heard:
        inspection = stokeslab.read_observation(vague, problem=filament)
    assert len(heard) == len(inspection.questions) and inspection.reading["scale"] == "air"
    assert refusal(stokeslab.fit, problem=filament, observation=vague).startswith("reading")
    answers = copy.deepcopy(inspection.reading) | {"normalization": "model"}
    assert stokeslab.fit(problem=filament, observation=vague, reading=answers).solutions[0].chi_square < 1e-12


def test_a_fits_file_is_read_from_its_bytes(columns):
    cards = {"SIMPLE": "T", "BITPIX": -64, "NAXIS": 2, "NAXIS1": 40, "NAXIS2": 4}
    header = "".join(f"{name:8}= {value:>20}".ljust(80) for name, value in cards.items()) + "END"
    data = np.array([columns[name] for name in "IQUV"], ">f8").tobytes()
    file = header.ljust(2880).encode() + data.ljust(2880, b"\0")
    with pytest.warns(stokeslab.ProblemWarning):
        read = stokeslab.read_observation(file, reading={"wavelengths": columns["air_wavelength_angstrom"]})
    assert np.array_equal(read.observation.rays[0].at, columns["air_wavelength_angstrom"])
    assert (read.format, read.observation.rays[0].i.values.tolist()) == ("fits", columns["I"].tolist())
    assert "read_observation" in refusal(stokeslab.figure, observation=file)
