// The menu of examples. An embed has the presets too, but no use for their titles.

import type { PresetName } from "../model/presets";

export const EXAMPLES: Record<PresetName, string> = {
  "hanle-slab": "Hanle effect in a slab",
  "thick-slab": "Scattering wings of a thick slab",
  "zeeman-slab": "Zeeman splitting of an absorption line",
  "illuminated-slab": "A thin slab lit from below",
  "angle-dependent-slab": "Angle-dependent redistribution in a slab",
  "lower-level": "A polarized lower level, J = 1 → 1",
  "doublet-slab": "A doublet in a slab: merge its lines",
  "ca-i-4227": "Ca I 4227 in FAL-C",
  "ca-i-4227-angle-dependent": "Ca I 4227 in FAL-C, angle-dependent",
  "sr-i-4607": "Sr I 4607 in FAL-C, turbulent field",
  "mg-ii-k": "Mg II k in FAL-C",
  "mg-ii-hk": "Mg II h and k at the limb",
  "ca-ii-k": "Ca II K in FAL-C",
  chromosphere: "Ca II K: heat the chromosphere",
  "na-i-d2": "Na I D2 in FAL-C",
  "ca-ii-8542": "Ca II 8542 in FAL-C, Zeeman effect",
  "h-alpha": "Hα in FAL-C, Zeeman effect",
  "fe-i-6302": "Fe I 6302.5 in FAL-C, Zeeman effect",
  disc: "The Sun's disc in Ca I 4227",
  "spectrograph-limb": "A slit across the limb",
  "spectrograph-region": "A slit across a magnetic region",
  atom: "An atom in a magnetic field",
  continuum: "The continuum at 4227 Å in FAL-C",
  prominence: "He I 10830: a prominence",
  "prominence-d3": "He I D3: a prominence",
  filament: "He I 10830: a filament at disc centre",
  "active-region": "He I 10830: an active region",
  "simulated-prominence": "He I 10830: fit a simulated observation",
};
