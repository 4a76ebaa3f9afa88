"""How pip builds the package: first the figure's script, with the engine as wasm, and then maturin's wheel."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import maturin
from maturin import (
    get_requires_for_build_editable,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_editable",
    "prepare_metadata_for_build_wheel",
]

BROWSER = Path("pkg-config/python/stokeslab/browser")
STEPS = "pkg-config/setup.sh && pkg-config/build-wasm.sh --single && node pkg-config/python/build-figure.mjs"

os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def build_wheel(*arguments: Any, **options: Any) -> str:
    build_figure()
    return str(maturin.build_wheel(*arguments, **options))


def build_editable(*arguments: Any, **options: Any) -> str:
    build_figure()
    return str(maturin.build_editable(*arguments, **options))


def build_sdist(*arguments: Any, **options: Any) -> str:
    build_figure()
    return str(maturin.build_sdist(*arguments, **options))


def build_figure() -> None:
    """Where it cannot be built, the package still solves, and `figure` says what was lacking."""
    # A source distribution has the script, and not its sources.
    if not Path("www").exists():
        return
    if os.name == "nt" or not shutil.which("bash"):
        reason = "the wasm is built by bash, which on Windows means inside WSL"
    else:
        variables = os.environ | {"NEVER_AS_ROOT": "1"}
        steps = subprocess.run(
            ["bash", "-c", STEPS], env=variables, stderr=subprocess.PIPE, errors="replace", check=False
        )
        sys.stderr.write(steps.stderr)
        if steps.returncode == 0:
            return
        reason = steps.stderr.strip().rpartition("\n")[2].replace("run make again", "install the package again")
    print(f"warning: this build has no `figure`: {reason}", file=sys.stderr)
    shutil.rmtree(BROWSER, ignore_errors=True)
    BROWSER.mkdir()
    (BROWSER / "lacking.txt").write_text(reason, encoding="utf-8")
