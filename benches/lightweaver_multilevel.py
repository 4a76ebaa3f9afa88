"""Times Lightweaver 0.17.0 on step one's problems in FAL-C, on one thread, and prints the CPU seconds as JSON.

Hydrogen is solved first, at the model's electron density, and is then frozen while each metal is solved alone. The
atoms are ours. The seconds cover set-up and iteration, with Ng acceleration, and leave out imports and emergent rays.
"""

import os

os.environ.update(dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"))

import json
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import lightweaver as lw
import numpy as np
from lightweaver import atomic_model as am
from lightweaver import broadening, collisional_rates
from lightweaver.fal import Falc82
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]
Atom = dict[str, Any]

ATOMS = Path(__file__).resolve().parent.parent / "src/populations/atoms"
METALS = ["ca-i", "ca-ii", "mg-ii", "na-i", "sr-i"]
BACKGROUND = ["c", "mg", "al", "si", "fe"]
# Quick grids, which keep I within 3%. The continua's step is in ln λ, and lines without PRD keep half their points.
ANGLES, STEP, SIDE, TOLERANCE = 3, 0.05, 0.5, 3e-3
LOGS = np.log([50, 420, 5000])
SHARED = np.exp(np.append(np.arange(LOGS[0], LOGS[1], STEP), np.arange(LOGS[1], LOGS[2], 3 * STEP)))
# Lightweaver holds one atom for each element, so background Mg I stands in xenon's place with magnesium's abundance.
ABUNDANCE = lw.AtomicAbundance({lw.PeriodicTable["Xe"]: 7.60})


@dataclass
class Hydrogen:
    """Its populations, and the wavelengths and ψ/φ of each line in partial redistribution."""

    populations: Array
    ratios: dict[tuple[int, int], tuple[Array, Array]] = field(default_factory=dict)


def on_shared_grid(continuum: am.AtomicContinuum, own: Array) -> Array:
    """The wavelengths that all continua share, and this one's edge."""
    edge = min(continuum.lambdaEdge - 1e-6, own[-1])
    inside = SHARED[(SHARED >= continuum.minLambda) & (SHARED < edge)]
    return np.append(inside if inside.size else continuum.minLambda, edge)


class Tabulated(am.ExplicitContinuum):
    def wavelength(self) -> Array:
        return on_shared_grid(self, super().wavelength())


class Hydrogenic(am.HydrogenicContinuum):
    def wavelength(self) -> Array:
        return on_shared_grid(self, super().wavelength())


def read(name: str) -> Atom:
    atom: Atom = json.loads((ATOMS / f"{name}.json").read_text())
    return atom


def build(data: Atom, element: str | None = None) -> am.AtomicModel:
    """Turns one of our atoms (cgs, Å) into Lightweaver's (SI, nm)."""
    levels = [am.AtomicLevel(E=x["E"], g=x["g"], label=x["label"], stage=x["stage"]) for x in data["levels"]]
    lines, collisions = [], []
    for x in data.get("lines", []):
        elastic = [
            broadening.ScaledExponentBroadening(e["c"] / 1e6 ** (e["nH1"] + e["ne"]), e["T"], e["nH1"], e["ne"])
            for e in x["elastic"]
        ]
        points, core, wing = x["grid"]
        line = am.VoigtLine(
            j=x["upper"],
            i=x["lower"],
            f=x["f"],
            type=am.LineType.PRD if x["prd"] else am.LineType.CRD,
            quadrature=am.LinearCoreExpWings(core, wing, max(7, int(points * (1 if x["prd"] else SIDE)))),
            broadening=broadening.LineBroadening([broadening.RadiativeBroadening(x["gamma"])], elastic),
        )
        lines.append(line)
    continua = [
        Hydrogenic(x["upper"], x["lower"], 2, x["sigma0"] / 1e4, x["shortest"] / 10)
        if "sigma0" in x
        else Tabulated(x["upper"], x["lower"], np.array(x["wavelength"]) / 10, np.array(x["sigma"]) / 1e4)
        for x in data["continua"]
    ]
    for x in data.get("collisions", []):
        grid, values = data["temperatures"][x["grid"]], np.array(x["values"]) / (1 if x["type"] == "Omega" else 1e6)
        collisions.append(getattr(collisional_rates, x["type"])(x["upper"], x["lower"], grid, values))
    return am.AtomicModel(lw.PeriodicTable[element or data["element"]], levels, lines, continua, collisions)


def context(gas: lw.Atmosphere, models: list[am.AtomicModel], hydrogen: Hydrogen, extra: ArrayLike) -> lw.Context:
    """The last of `models` is active. If there are two, the first is frozen hydrogen."""
    background = [read(f"background/{name}") for name in BACKGROUND]
    passive = [build(x, "Xe" if x["element"] == "Mg" else None) for x in background]
    atoms = lw.RadiativeSet(models + passive, abundance=ABUNDANCE)
    atoms.set_detailed_static("H")
    atoms.set_active(models[-1].element)
    edges = np.array([c["edge"] / 10 for x in background for c in x["continua"]])
    edges = edges[(edges > 100) & (edges < 260)]
    spectrum = atoms.compute_wavelength_grid(np.concatenate([edges - 0.01, edges + 0.01, np.asarray(extra)]))
    gas.quadrature(ANGLES)
    populations = atoms.compute_eq_pops(gas, nlteStartingPops={lw.PeriodicTable["H"]: hydrogen.populations})
    result = lw.Context(gas, spectrum, populations, ngOptions=lw.NgOptions(2, 5, 10))
    result.detailedAtomPrd = False
    return result


def partial_lines(ctx: lw.Context) -> set[tuple[int, int]]:
    return {(line.i, line.j) for line in ctx.activeAtoms[0].atomicModel.lines if line.type == am.LineType.PRD}


def iterate(ctx: lw.Context, tolerance: float, scatter: int = 3) -> None:
    limits = {"NmaxIter": 250, "JTol": 5 * tolerance, "popsTol": tolerance}
    if lw.iterate_ctx_se(ctx, Nscatter=scatter, prd=bool(partial_lines(ctx)), quiet=True, **limits) >= 249:
        raise RuntimeError("not converged")


def first_guess(model: am.AtomicModel, gas: lw.Atmosphere) -> Hydrogen:
    """LTE with no more protons than electrons. From plain LTE the accelerated iteration stalls."""
    n = lw.lte_pops(model, gas.temperature, gas.ne, gas.nHTot)
    n[1:] *= np.minimum(1, gas.ne / n[-1])
    n[0] = np.maximum(gas.nHTot - n[-1], 1e-5 * gas.nHTot)
    return Hydrogen(n * gas.nHTot / n.sum(axis=0))


def solve_hydrogen(gas: lw.Atmosphere) -> Hydrogen:
    model = build(read("h"))
    ctx = context(gas, [model], first_guess(model, gas), [])
    iterate(ctx, 1e-2)
    ctx.update_deps()  # H⁻, Rayleigh scattering and damping now see the non-LTE hydrogen.
    ctx.clear_ng()
    iterate(ctx, 1e-3, scatter=0)
    atom = ctx.activeAtoms[0]
    partial = [t for t in atom.trans if (t.i, t.j) in partial_lines(ctx)]
    return Hydrogen(np.array(atom.n), {(t.i, t.j): (np.array(t.wavelength), np.array(t.rhoPrd)) for t in partial})


def solve_metal(gas: lw.Atmosphere, data: Atom, hydrogen: Hydrogen) -> None:
    """Hydrogen keeps its continua and its Lyman lines, with frozen populations and emission profiles."""
    frozen = read("h")
    frozen["lines"] = [line for line in frozen["lines"] if line["lower"] == 0]
    models = [build(frozen), build(data)]
    # A point just outside each end of Lyman α stops the trapezoid rule from spreading its wings over the continuum.
    ctx = context(gas, models, hydrogen, models[0].lines[0].wavelength()[[0, -1]] + [-0.002, 0.002])
    for line in ctx.detailedAtoms[0].trans:
        if (line.i, line.j) in hydrogen.ratios:
            wavelengths, ratios = hydrogen.ratios[line.i, line.j]
            line.rhoPrd[:] = np.transpose([np.interp(line.wavelength, wavelengths, column) for column in ratios.T])
    iterate(ctx, TOLERANCE)


def main() -> None:
    gas = Falc82()
    first_guess(build(read("h")), gas)  # This compiles, outside the clock.
    start = time.process_time()
    hydrogen = solve_hydrogen(gas)
    seconds = {"h": time.process_time() - start}
    for name in METALS:
        start = time.process_time()
        solve_metal(gas, read(name), hydrogen)
        seconds[name] = time.process_time() - start
    print(json.dumps(seconds))


if __name__ == "__main__":
    main()
