"""The package as it is installed, typed and described."""

import doctest
import json
import os
import re
import shutil
import subprocess
import sys
import venv
from pathlib import Path

import nbformat
import pytest
import stokeslab
from nbclient import NotebookClient

SOLVE = "import stokeslab; print(stokeslab.solve({}).rays[0].q.tolist())"
DRAW = "import stokeslab; print(stokeslab.figure(preset='prominence').result.converged)"


def install(what, folder, **variables):
    """Makes a new environment, and gives its Python."""
    venv.create(folder / "env")
    python = folder / "env/bin/python"
    offline = ["--no-index", "--find-links", Path(sys.prefix) / "wheels", "--no-compile", "--no-cache-dir", "--quiet"]
    pip = [sys.executable, "-m", "pip", "--python", python, "install", *offline, what]
    subprocess.run(pip, check=True, cwd=folder, env=os.environ | variables)
    return python


def repository(root, folder):
    """The URL of a new repository with the checkout's files as they now are."""
    listed = subprocess.check_output(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], cwd=root)
    for name in filter(lambda name: (root / name).is_file(), listed.decode().split("\0")):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(root / name, folder / name)
    commit = "git init -q && git add -A && git -c user.name=Test -c user.email=test@example.org commit -qm Test"
    subprocess.run(commit, shell=True, check=True, cwd=folder)
    return f"git+{folder.as_uri()}"


def test_the_wheel_solves_and_draws_in_a_new_environment(root, tmp_path, script, command):
    [wheel] = (root / "target/wheels").glob("*.whl")
    assert wheel.name.startswith(f"stokeslab-{stokeslab.__version__}-cp310-abi3-")
    python = install(wheel, tmp_path)
    assert json.loads(script(SOLVE, python, cwd=tmp_path)) == command("solve", {})["rays"][0]["q"]
    assert script(DRAW, python, cwd=tmp_path) == "True"
    assert script("import sys, stokeslab; print('IPython' in sys.modules)", python, cwd=tmp_path) == "False"


@pytest.mark.thorough
@pytest.mark.parametrize("has_node", [True, False])
def test_a_git_url_solves_in_a_new_environment(root, tmp_path, script, command, has_node):
    old_node = tmp_path / "bin/node"
    old_node.parent.mkdir()
    if not has_node:
        old_node.write_text("#!/bin/sh\necho v12.0.0\n")
        old_node.chmod(0o755)
    url = repository(root, tmp_path / "repository")
    python = install(url, tmp_path, PATH=f"{old_node.parent}:{os.environ['PATH']}")
    assert json.loads(script(SOLVE, python, cwd=tmp_path)) == command("solve", {})["rays"][0]["q"]
    said = script(f"try:\n {DRAW}\nexcept stokeslab.EngineError as error:\n print(error)", python, cwd=tmp_path)
    assert said == "True" if has_node else "needs Node.js" in said


def test_the_types_reach_a_users_program(tmp_path):
    (tmp_path / "program.py").write_text("""
import stokeslab
result = stokeslab.solve({"medium": {"thickness": 10}})
peak: float = result.rays[0].i.max()
steps = range(result.iterations)
gauss: float = stokeslab.fit(free=["medium.field.gauss"]).solutions[0].values["medium.field.gauss"]
shown: stokeslab.Result = stokeslab.figure(preset="prominence").result
result.rays[0].w  # type: ignore[attr-defined]
stokeslab.solv  # type: ignore[attr-defined]
stokeslab.figure(panel="q")  # type: ignore[call-arg]
""")
    cache = Path(sys.prefix).parent / "mypy-program"
    subprocess.run(
        [sys.executable, "-m", "mypy", "--strict", "--cache-dir", cache, "program.py"], check=True, cwd=tmp_path
    )


def test_every_name_has_a_docstring_whose_examples_hold():
    public = [getattr(stokeslab, name) for name in stokeslab.__all__ if name != "__version__"]
    assert all(thing.__doc__ for thing in public)
    runner, names = doctest.DocTestRunner(), {name: getattr(stokeslab, name) for name in stokeslab.__all__}
    for thing in [stokeslab, *public]:
        runner.run(doctest.DocTestParser().get_doctest(thing.__doc__, dict(names), thing.__name__, None, 0))
    assert (runner.failures, runner.tries > 10) == (0, True)


def test_the_manuals_examples_run(root, tmp_path, script):
    examples = re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(), re.DOTALL)
    assert script("\n".join(examples), cwd=tmp_path).splitlines()[-1] == "800 G"


def test_the_example_notebook_recovers_its_map(root, tmp_path, monkeypatch):
    # A kernel that sees this variable leaves out what its workers print.
    monkeypatch.delenv("PYTEST_CURRENT_TEST")
    notebook = nbformat.read(root / "docs/example.ipynb", as_version=4)
    NotebookClient(notebook, timeout=240, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    kinds = [kind for output in outputs for kind in output.get("data", {})]
    assert (kinds.count("image/png"), kinds.count("application/vnd.jupyter.widget-view+json")) == (2, 1)
    printed = "".join(output.get("text", "") for output in outputs)
    gauss, inclination, azimuth = map(float, re.findall(r"at most (\S+) from the truth", printed))
    assert gauss < 20 and inclination < 1 and azimuth < 2
    assert set(re.findall(r"\w+Warning: [^:]*", printed)) == {"ProblemWarning: The Hanle effect is saturated"}
