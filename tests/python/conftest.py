import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import stokeslab


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[2]


@pytest.fixture(scope="session")
def command(root):
    """Runs the native command, and gives its JSON."""

    def run(name, request):
        program = root / os.environ.get("CARGO_TARGET_DIR", "target") / "release/stokeslab"
        return json.loads(subprocess.check_output([program, name, "-"], input=json.dumps(request), text=True))

    return run


@pytest.fixture(scope="session")
def script():
    """Runs Python code in a process of its own, and gives what it prints. The time limit only catches a hang."""

    def run(code, python=sys.executable, variables=None, **options):
        env = os.environ | (variables or {})
        return subprocess.check_output([python, "-c", code], text=True, timeout=120, env=env, **options).strip()

    return run


@pytest.fixture
def filament():
    return {
        "medium": {"kind": "cloud", "opticalDepth": 0.8, "field": {"gauss": 700, "inclination": 50, "azimuth": 30}},
        "output": {"rays": [{"mu": 1}], "airWavelengths": np.linspace(10828.5, 10831, 40).tolist()},
    }


@pytest.fixture
def columns(filament):
    """That filament, as observed."""
    result = stokeslab.solve(filament)
    ray = result.rays[0]
    noise = {f"sigma_{name}": 1e-4 for name in "IQUV"}
    return {"air_wavelength_angstrom": result.air_wavelengths, "I": ray.i, "Q": ray.q, "U": ray.u, "V": ray.v} | noise
