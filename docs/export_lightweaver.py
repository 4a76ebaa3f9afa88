"""Solves Mg II in FAL-C with Lightweaver, and writes the k line as a StokesLab table.

Needs `pip install lightweaver`. For your own case, change the atmosphere, the atoms and the line.
"""

import lightweaver as lw
import numpy as np
from lightweaver import rh_atoms
from lightweaver.atomic_model import AtomicLine
from lightweaver.fal import Falc82


def export(path: str, context: lw.Context, line: AtomicLine, lower_lande: float, upper_lande: float) -> None:
    """Writes the table for `line`, an active atom's line in a converged `context`."""
    atmosphere, element = context.kwargs["atmos"], line.atom.element
    atom = next(atom for atom in context.activeAtoms if atom.element == element)
    centre = np.argmin(np.abs(context.spect.wavelength - line.lambda0))
    background = context.background
    # Lightweaver works in SI, and its background opacity includes scattering.
    columns = {
        "height_km": atmosphere.z / 1e3,
        "temperature_K": atmosphere.temperature,
        "microturbulence_km_s": atmosphere.vturb / 1e3,
        "velocity_z_km_s": atmosphere.vlos / 1e3,
        "lower_population_cm3": atom.n[line.i] / 1e6,
        "inelastic_rate_s": atom.C[line.i, line.j],
        "elastic_rate_s": line.broadening.broaden(atmosphere, context.eqPops).Qelast,
        "continuum_absorption_cm": (background.chi[centre] - background.sca[centre]) / 1e2,
        "continuum_scattering_cm": background.sca[centre] / 1e2,
        "continuum_emissivity": background.eta[centre] * 10,
    }
    constants = {
        "vacuum_wavelength_angstrom": line.lambda0 * 10,
        "A_ul_s": line.Aji,
        "atomic_mass_amu": element.mass,
        "J_l": (line.iLevel.g - 1) / 2,
        "J_u": (line.jLevel.g - 1) / 2,
        "g_l": lower_lande,
        "g_u": upper_lande,
    }
    header = [f"{name} = {value}" for name, value in constants.items()] + [" ".join(columns)]
    np.savetxt(path, np.column_stack(list(columns.values())), header="\n".join(header))


if __name__ == "__main__":
    atmosphere = Falc82()
    atmosphere.quadrature(5)
    magnesium = rh_atoms.MgII_atom()
    others = [rh_atoms.H_6_atom(), rh_atoms.C_atom(), rh_atoms.Al_atom(), rh_atoms.Si_atom(), rh_atoms.Fe_atom()]
    atoms = lw.RadiativeSet([magnesium, *others])
    atoms.set_active("Mg")
    context = lw.Context(atmosphere, atoms.compute_wavelength_grid(), atoms.compute_eq_pops(atmosphere))
    lw.iterate_ctx_se(context, prd=True, quiet=True)
    k_line = next(line for line in magnesium.lines if (line.i, line.j) == (0, 2))
    export("mg-ii-k.txt", context, k_line, lower_lande=2, upper_lande=4 / 3)
