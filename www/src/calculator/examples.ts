// The menu of examples, and what the calculator says of each. An embed has the presets too, but no use for these.
// tests/browser/calculator-examples.spec.ts holds the sentences to the solver.

import type { PanelName } from "../model/figure";
import { TEMPERATURE_CHANGE } from "../model/populations";
import type { PresetName } from "../model/presets";

export interface Example {
  title: string;
  shows: string;
  /** What to try, and what then happens. It follows “Try:”. */
  invites: string;
  /** The keys that the reader may change without leaving the example, the one to try first. */
  keys: string[];
  /** The panels that the sentence speaks of. */
  panels: PanelName[];
}

export const FIRST_EXAMPLE: PresetName = "hanle-zeeman-slab";

const [GAMMA, GAUSS] = ["medium.field.hanle", "medium.field.gauss"];
const [INCLINATION, AZIMUTH] = ["medium.field.inclination", "medium.field.azimuth"];
const [MU, VIEWING_AZIMUTH] = ["output.rays.0.mu", "output.rays.0.azimuth"];
const [REDISTRIBUTION, THEORY] = ["scattering.redistribution", "scattering.magnetic"];

// biome-ignore format: one example to a few rows reads as a table
export const EXAMPLE_GROUPS: Record<string, Partial<Record<PresetName, Example>>> = {
  "Slabs: one effect at a time": {
    "hanle-zeeman-slab": { title: "A glowing slab in a magnetic field", keys: [GAMMA, INCLINATION, AZIMUTH, MU, VIEWING_AZIMUTH], panels: ["q", "u", "v"],
      shows: "Scattering polarizes the light of a spectral line (Q/I). A magnetic field turns that polarization (U/I), and adds a circular part (V/I).",
      invites: "slide the field strength to 0, and U/I and V/I vanish. Or point the field away from the observer, and V/I changes sign." },
    "hanle-slab": { title: "Hanle effect in a slab", keys: [THEORY, GAMMA], panels: ["u"],
      shows: "In the weak-field approximation a field turns and weakens the polarization of the core, and hardly touches the wings. Its frequency domains put a kink in U/I that nature lacks.",
      invites: "set the magnetic theory to Hanle-Zeeman: the kink goes, and the wings turn too." },
    "thick-slab": { title: "Scattering wings of a thick slab", keys: [REDISTRIBUTION], panels: ["q"],
      shows: "Photons that keep their frequency as they scatter polarize the line of a very thick slab far into its wings.",
      invites: "switch partial redistribution off, and only the core stays polarized." },
    "zeeman-slab": { title: "Zeeman splitting of an absorption line", keys: [INCLINATION, "medium.field.splitting", AZIMUTH], panels: ["q", "u", "v"],
      shows: "A strong field splits an absorption line into polarized components.",
      invites: "set the field inclination to 0°, along the line of sight, and only V/I is left. At 90°, only Q/I and U/I are." },
    "illuminated-slab": { title: "A thin slab lit from below", keys: [MU, "medium.thickness"], panels: ["q"],
      shows: "Light from below that is scattered sideways is strongly polarized, as in the blue sky.",
      invites: "raise μ to 1, to look straight down, and Q/I vanishes. Or raise the optical thickness to 100, and repeated scattering washes most of it out of the core." },
    "angle-dependent-slab": { title: "Angle-dependent redistribution in a slab", keys: ["view.angle", REDISTRIBUTION, THEORY], panels: ["u", "redistribution"],
      shows: "How far a photon's frequency can shift depends on the angle through which it scatters.",
      invites: "lower the scattering angle to 10°, and the map narrows to its diagonal. Or set the redistribution to Angle-averaged, and U/I at line centre falls by a quarter." },
    "lower-level": { title: "A polarized lower level, J = 1 → 1", keys: ["scattering.lowerLevel"], panels: ["q"],
      shows: "Light can align an atom's lower level too, which adds to the polarization of the core.",
      invites: "under Atom, set the lower-level treatment to Unpolarized: Q/I at line centre falls from 6% to 1%, and the wings stay." },
    "doublet-slab": { title: "A doublet in a slab: merge its lines", keys: ["medium.fineStructure.splitting", "scattering.interference"], panels: ["q"],
      shows: "A photon scatters through both lines of a doublet at once, and the interference makes Q/I negative between them.",
      invites: "slide the fine-structure splitting to 0: the two become one line, over 60% polarized." },
  },
  Pictures: {
    disc: { title: "The Sun's disc in Ca I 4227", keys: ["view.at", "globe", "polarizer", "view.filter", GAUSS, MU, VIEWING_AZIMUTH, INCLINATION, AZIMUTH, "medium.field.turbulent"], panels: ["disc"],
      shows: "The Sun in the light of Ca I 4227. The ticks show its linear polarization, which grows toward the limb.",
      invites: "slide the chosen wavelength through the line, switch on a dipole or a tangled field, or click a place for its profiles." },
    "spectrograph-limb": { title: "A slit across the limb", keys: [GAUSS, INCLINATION, AZIMUTH], panels: ["spectrograph-limb"],
      shows: "Spectra along a slit that runs in from the limb, as an observer sees them. Q/I grows toward the limb, and the field shows in the core.",
      invites: "set the field strength to 0, and U/I and V/I vanish." },
    "spectrograph-region": { title: "A slit across a magnetic region", keys: [GAUSS, MU], panels: ["spectrograph-region"],
      shows: "Fe I 6302.5 splits where the slit crosses a strong field.",
      invites: "weaken the field, and the splitting closes." },
    atom: { title: "An atom in a magnetic field", keys: [GAMMA], panels: ["atom"],
      shows: "An excited atom swings like a small antenna, and the field turns it as it fades.",
      invites: "raise the field strength Γ: the rosette opens, and the polarization falls." },
  },
  "The Sun: scattering and the Hanle effect": {
    "ca-i-4227": { title: "Ca I 4227 in FAL-C", keys: [GAUSS], panels: ["q", "u", "v"],
      shows: "A strong line near the Sun's limb. Its Q/I has a broad lobe in each wing, and a core that a field of 20 G weakens.",
      invites: "set the field strength to 0: Q/I at line centre more than doubles, and U/I and V/I vanish." },
    "ca-i-4227-angle-dependent": { title: "Ca I 4227 in FAL-C, angle-dependent", keys: [REDISTRIBUTION], panels: ["q"],
      shows: "Ca I 4227 in a horizontal field, where the usual average over scattering angles misshapes the core.",
      invites: "pin the curve, and set the redistribution to Angle-averaged: the central peak of Q/I splits in two, and the wings stay." },
    "sr-i-4607": { title: "Sr I 4607 in FAL-C, turbulent field", keys: [GAUSS], panels: ["q"],
      shows: "A field that is tangled on small scales gives no U/I and no V/I, yet it betrays itself by weakening Q/I.",
      invites: "set the field strength from 30 G to 0, and the peak of Q/I doubles." },
    "mg-ii-k": { title: "Mg II k in FAL-C", keys: ["scattering.effects.magnetoOptical", GAUSS], panels: ["u"],
      shows: "An ultraviolet line of the chromosphere. In its wings the field rotates the polarization as the light travels.",
      invites: "switch the magneto-optical effects off: U/I leaves the wings, and stays in the core." },
    "mg-ii-hk": { title: "Mg II h and k at the limb", keys: ["scattering.interference"], panels: ["q"],
      shows: "Scattering polarizes the centre of k, but not that of h. Between them the two lines interfere, and Q/I turns negative.",
      invites: "switch the quantum interference off, and that negative stretch goes." },
    "ca-ii-k": { title: "Ca II K in FAL-C", keys: ["scattering.effects.hanle"], panels: ["q", "u"],
      shows: "The core of this broad line forms in the chromosphere, where the Hanle effect of 20 G takes most of its Q/I.",
      invites: "switch the Hanle effect off: at line centre Q/I grows fivefold, and U/I all but vanishes." },
    chromosphere: { title: "Ca II K: heat the chromosphere", keys: [TEMPERATURE_CHANGE], panels: ["temperature", "i"],
      shows: "The two small peaks in the core of Ca II K come from the chromosphere, where the temperature rises outward.",
      invites: "drag the dot at 1200 km up by 1500 K, and the peaks grow to more than twice their height." },
    "na-i-d2": { title: "Na I D2 in FAL-C", keys: [GAUSS], panels: ["q"],
      shows: "Sodium's yellow line, here without hyperfine structure. A field of 20 G erases most of the core's Q/I.",
      invites: "set the field strength to 0, and Q/I at line centre grows about tenfold." },
    continuum: { title: "The continuum at 4227 Å in FAL-C", keys: [MU], panels: ["centre-to-limb"],
      shows: "With no line at all, scattering still polarizes sunlight, most of all at the limb.",
      invites: "raise μ, and the dot slides down the curve: at 0.5 Q/I is 0.02%, and at disc centre it is 0." },
  },
  "The Sun: the Zeeman effect": {
    "fe-i-6302": { title: "Fe I 6302.5 in FAL-C, Zeeman effect", keys: [GAUSS], panels: ["i"],
      shows: "A narrow line of the photosphere, which a field of 1000 G polarizes by tens of per cent.",
      invites: "raise the field strength to 3000 G, as in a sunspot, and I splits in three." },
    "ca-ii-8542": { title: "Ca II 8542 in FAL-C, Zeeman effect", keys: [GAUSS], panels: ["q", "u", "v"],
      shows: "An infrared line of the chromosphere, in which a field shows far more in V/I than in Q/I and U/I.",
      invites: "go from 1000 G to 500 G: V/I falls to about a half, and the linear polarization to about a quarter." },
    "h-alpha": { title: "Hα in FAL-C, Zeeman effect", keys: [INCLINATION, GAUSS], panels: ["i", "v"],
      shows: "Hα is so broad that 1000 G hardly changes I, yet the field shows plainly in V/I.",
      invites: "turn the field inclination from 45° to 135°, away from the observer, and V/I changes sign." },
  },
  "Helium clouds": {
    prominence: { title: "He I 10830: a prominence", keys: [GAUSS, INCLINATION, AZIMUTH], panels: ["q", "u", "v"],
      shows: "Helium above the limb scatters sunlight. At tens of gauss, Q and U tell the field's direction, and only V tells its strength.",
      invites: "go from 20 G to 40 G: V doubles, while Q and U hardly move." },
    "prominence-d3": { title: "He I D3: a prominence", keys: [GAUSS], panels: ["q"],
      shows: "A prominence in helium's yellow line. Unlike that of 10830, its Q still tells the field's strength at tens of gauss.",
      invites: "go from 20 G to 100 G, and the peak of Q falls by almost half." },
    filament: { title: "He I 10830: a filament at disc centre", keys: [GAUSS, AZIMUTH], panels: ["q", "u"],
      shows: "A cloud seen from straight above. Only the field singles out a direction, so here the Hanle effect creates polarization.",
      invites: "turn the field azimuth, and the polarization turns with it. Set the strength to 0, and it vanishes." },
    "active-region": { title: "He I 10830: an active region", keys: ["scattering.paschenBack"], panels: ["v"],
      shows: "At 1200 G the Zeeman effect outweighs scattering, and the field mixes the levels of helium's fine structure.",
      invites: "switch the Paschen-Back mixing off, and the peak of V comes out over 20% too high." },
    "simulated-prominence": { title: "He I 10830: fit a simulated observation", panels: ["fit"],
      keys: [GAUSS, INCLINATION, AZIMUTH, "medium.opticalDepth", "medium.dopplerWidth", "medium.velocity", "medium.damping"],
      shows: "The points are a simulated observation of a prominence, with noise, and the curves are the model.",
      invites: "press Fit. Two fields fit within the noise, and one of them is near the true 25 G at 35°." },
  },
};

export const EXAMPLES: Record<PresetName, Example> = Object.assign({}, ...Object.values(EXAMPLE_GROUPS));
