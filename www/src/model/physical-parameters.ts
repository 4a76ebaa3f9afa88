// The controls for the physics: medium, field, line of sight, atom and scattering. See also later-parameters.ts.

import { defaults } from "../generated/constants";
import type { LowerLevel, Magnetic, ProblemInput, Redistribution } from "../generated/types";
import { CLOUD_MEDIUM, CLOUD_STRENGTH, frontCloud } from "./cloud-parameters";
import { MAX_J, onNewAxis, withJ, withPartialRedistribution, withValue } from "./edit";
import { FIELD_NODES, type Figure, isCloud } from "./figure";
import { hasOwnLine, isZeemanOnly, LINE_MENU } from "./line-menu";
import { halves } from "./numbers";
import { type Group, IN_EVERY_MEDIUM, type Parameter, type Value } from "./parameter";
import { getPath, setPath } from "./paths";
import { hasStoredTable, isSurelyComputed, withPopulations } from "./populations";
import { effective, FINE_STRUCTURE, transitionOf } from "./values";

const REDISTRIBUTIONS: Record<Redistribution, string> = {
  complete: "Complete",
  "angle-averaged": "Angle-averaged",
  "angle-dependent": "Angle-dependent",
};

const MAGNETIC_FORMS: Record<Magnetic, string> = {
  "hanle-zeeman": "Hanle-Zeeman",
  hanle: "Hanle everywhere",
  "hanle-cutoff": "Hanle, cut-off in x",
  "hanle-square": "Hanle, cut-off in x and x′",
  "hanle-domains": "Hanle, Bommier's domains",
  "hanle-angular-domains": "Hanle, angular domains",
};

const LOWER_LEVELS: Record<LowerLevel, string> = {
  unpolarized: "Unpolarized",
  polarized: "Polarized",
  corrected: "Corrected, on Q/I",
  "corrected-stokes": "Corrected, on Q",
};

/** The end of the slider of a slab's fine structure, in Doppler widths. */
export const WIDEST_SPLITTING = 30;

type Test = (figure: Figure) => boolean;

const is =
  (key: string, ...values: unknown[]): Test =>
  ({ problem }) =>
    values.includes(effective(problem, key));
const has =
  (key: string): Test =>
  ({ problem }) =>
    getPath(problem, key) !== undefined;
const not =
  (test: Test): Test =>
  (figure) =>
    !test(figure);
const hasConstants: Test = ({ problem }) => hasOwnLine(problem);
/** For a line that does not scatter, a control of scattering shows only to undo what it has set. */
const scattersOrHas =
  (key: string): Test =>
  ({ problem }) =>
    !isZeemanOnly(problem) || effective(problem, key) !== effective({}, key);
const isUniform: Test = not(has(FIELD_NODES));
const isDirected: Test = (figure) => isUniform(figure) && !effective(figure.problem, "medium.field.turbulent");
const isLit: Test = has("medium.illumination");
const isFullTheory: Test = is("scattering.magnetic", "hanle-zeeman");
/** A table's header may hold levels that the page has not read. */
const knowsLevels: Test = (figure) => Object.keys(transitionOf(figure.problem)).length === 4;

/** A `write` for controls that do more to the problem than set their key. */
function editing(change: (problem: ProblemInput, value: Value) => ProblemInput): Parameter["write"] {
  return (figure, value) => ({ ...figure, problem: change(figure.problem, value) });
}

/** Zeeman and magneto-optical terms exist in the full theory only, so switching one on selects that. */
function fullTheoryEffect(key: string): Pick<Parameter, "key" | "medium" | "read" | "write"> {
  return {
    ...IN_EVERY_MEDIUM,
    key,
    read: (figure) => isFullTheory(figure) && is(key, true)(figure),
    write: (figure, on) => {
      const neither = { ...figure.problem.scattering?.effects, zeeman: false, magnetoOptical: false };
      const full = setPath(
        setPath(figure.problem, "scattering.magnetic", "hanle-zeeman"),
        "scattering.effects",
        neither,
      );
      return { ...figure, problem: setPath(isFullTheory(figure) ? figure.problem : full, key, on) };
    },
  };
}

function ofScattering(key: string): Pick<Parameter, "key" | "matters"> {
  return { key, matters: scattersOrHas(key) };
}

/** A menu of angular momenta, in steps of 1/2. */
function momenta(least: number, most: number): Parameter["options"] {
  return Array.from({ length: 2 * (most - least) + 1 }, (_, step) => [least + step / 2, halves(least + step / 2)]);
}

function angularMomentum(level: "lowerJ" | "upperJ"): Omit<Parameter, "name" | "help"> {
  return {
    key: `transition.${level}`,
    options: momenta(0, MAX_J),
    multiplet: false,
    write: editing((problem, j) => withJ(problem, level, Number(j))),
    matters: knowsLevels,
  };
}

// biome-ignore format: one control to a row or two reads as a table
export const FIELD_DIRECTION: Parameter[] = [
  { key: "medium.field.inclination", name: "Field inclination", symbol: "θ_B", unit: "°", help: "From the vertical.",
    ...IN_EVERY_MEDIUM, slider: { min: 0, max: 180, step: 1 }, matters: isDirected },
  { key: "medium.field.azimuth", name: "Field azimuth", symbol: "χ_B", unit: "°", help: "Around the vertical.",
    ...IN_EVERY_MEDIUM, slider: { min: -180, max: 180, step: 1 }, matters: isDirected },
];

// biome-ignore format: one control to a row or two reads as a table
export const ATMOSPHERE_STRENGTH: Parameter = { key: "medium.field.gauss", name: "Field strength", symbol: "B", unit: "G",
  help: "The same at every height.", medium: "atmosphere", slider: { min: 0.1, max: 3000, zero: true }, matters: isUniform };

// biome-ignore format: one control to a row or two reads as a table
export const PHYSICAL_GROUPS: Group[] = [
  { title: "Medium", parameters: [
    { key: "medium.kind", name: "Medium", help: "A slab, a model of the Sun, or a cloud above it.", ...IN_EVERY_MEDIUM,
      options: [["slab", "Uniform slab"], ["atmosphere", "Model atmosphere"], ["cloud", "Helium cloud"]],
      write: (figure, kind) => onNewAxis(figure, "medium.kind", kind) },
    LINE_MENU,
    ...CLOUD_MEDIUM,
    { key: "populations", name: "Populations", help: "Stored, or solved here for any temperature. Profiles can differ by 10% or more.",
      medium: "atmosphere", options: [[false, "Tabulated"], [true, "Computed"]], matters: ({ problem }) => hasStoredTable(problem),
      read: ({ problem }) => isSurelyComputed(problem), write: (figure, computed) => withPopulations(figure, Boolean(computed)) },
    { key: "medium.continuumOnly", name: "Continuum only", help: "Leaves the line out.", medium: "atmosphere" },
    { key: "medium.thickness", name: "Optical thickness", symbol: "T", help: "How opaque the slab is, summed over the line.",
      medium: "slab", slider: { min: 1e-2, max: 1e12 } },
    { key: "medium.epsilon", name: "Destruction probability", symbol: "ε", help: "The chance that an absorbed photon turns into heat.",
      medium: "slab", slider: { min: 1e-8, max: 1, zero: true } },
    { key: "medium.damping", name: "Damping", symbol: "a", help: "The Lorentz width, in Doppler widths. It sets the wings.",
      medium: "slab", slider: { min: 1e-5, max: 1, zero: true } },
    { key: "doublet", name: "Doublet", help: "Gives the atom a spin, which splits its line.", medium: "slab", read: has(FINE_STRUCTURE),
      write: (figure, on) => onNewAxis(figure, FINE_STRUCTURE, on ? defaults.fineStructure : undefined) },
    { key: "medium.fineStructure.splitting", name: "Fine-structure splitting", help: "Between the lines, in Doppler widths. At 0 they are one.",
      medium: "slab", multiplet: true, slider: { min: 0, max: WIDEST_SPLITTING, step: 0.1 } },
  ] },
  { title: "Magnetic field", parameters: [
    { key: "medium.field.hanle", name: "Field strength", symbol: "Γ", help: "Radians of precession while the atom is excited.",
      medium: "slab", slider: { min: 1e-2, max: 1e3, zero: true }, matters: not(has("medium.field.splitting")) },
    { key: "medium.field.splitting", name: "Zeeman splitting", symbol: "ν_L/Δν_D", help: "The Larmor frequency, in Doppler widths.",
      medium: "slab", slider: { min: 1e-3, max: 10, zero: true }, matters: has("medium.field.splitting") },
    ATMOSPHERE_STRENGTH,
    CLOUD_STRENGTH,
    ...FIELD_DIRECTION,
    { key: "medium.field.turbulent", name: "Turbulent field", help: "Tangled on small scales, with no preferred direction.", matters: isUniform },
    { key: "field-as-splitting", name: "Strength as Zeeman splitting", help: "For strong fields, and levels that do not precess.",
      medium: "slab", read: has("medium.field.splitting"),
      write: editing((problem, on) => withValue(problem, on ? "medium.field.splitting" : "medium.field.hanle", 0)) },
  ] },
  { title: "Line of sight", parameters: [
    { key: "output.rays.0.mu", name: "Viewing angle", symbol: "μ", help: "Its cosine: 1 at disc centre, 0 at the limb.",
      ...IN_EVERY_MEDIUM, slider: { min: 0, max: 1, step: 0.01 },
      adapt: (problem) => isCloud(problem) ? { help: "At 0 the cloud is off the limb. Above 0 the disc is behind it." } : undefined },
    { key: "output.rays.0.azimuth", name: "Viewing azimuth", symbol: "χ", unit: "°", help: "Around the vertical, on the field's axes.",
      ...IN_EVERY_MEDIUM, slider: { min: -180, max: 180, step: 1 } },
  ] },
  { title: "Instrument", folded: true, parameters: [] },
  { title: "Effects", parameters: [
    { ...ofScattering("scattering.effects.hanle"), ...IN_EVERY_MEDIUM, name: "Hanle effect", help: "The excited atom precesses, which turns and weakens the polarization." },
    { ...fullTheoryEffect("scattering.effects.zeeman"), name: "Zeeman effect", help: "The line splits into polarized components." },
    { ...fullTheoryEffect("scattering.effects.magnetoOptical"), name: "Magneto-optical effects", help: "Polarization rotates as the light travels." },
    { key: "partial-redistribution", name: "Partial redistribution", help: "A scattered photon remembers its frequency.",
      matters: scattersOrHas("scattering.redistribution"), read: not(is("scattering.redistribution", "complete")),
      write: editing((problem, on) => withPartialRedistribution(problem, Boolean(on))) },
    { key: "scattering.interference", name: "Quantum interference", help: "A photon scatters through both lines at once.", multiplet: true },
    { key: "scattering.lowerLevel", name: "Lower-level polarization", help: "Light aligns the line's lower term too.",
      medium: "cloud", states: ["unpolarized", "polarized"] },
    { key: "scattering.paschenBack", name: "Paschen-Back mixing", help: "The field mixes the levels of a term. Off: linear splitting.",
      medium: "cloud" },
  ] },
  { title: "Second cloud", parameters: frontCloud(FIELD_DIRECTION) },
  { title: "Scattering", parameters: [
    { ...ofScattering("scattering.redistribution"), name: "Redistribution", help: "How the emitted frequency depends on the absorbed one.",
      options: Object.entries(REDISTRIBUTIONS) },
    { ...ofScattering("scattering.magnetic"), name: "Magnetic theory", help: "The full theory, or a weak-field form with no splitting.",
      multiplet: false, options: Object.entries(MAGNETIC_FORMS) },
    { key: "scattering.cutoff", name: "Cut-off", symbol: "x_c", help: "The frequency beyond which the Hanle effect is off.",
      multiplet: false, slider: { min: 0, max: 10, step: 0.1 }, matters: is("scattering.magnetic", "hanle-cutoff", "hanle-square") },
    { ...ofScattering("scattering.typeThree"), name: "Collisional part", symbol: "R_III", help: "What an elastic collision does to the frequency.",
      multiplet: false, options: [["complete", "Complete"], ["hummer", "Hummer's"]] },
    { ...ofScattering("scattering.orders"), name: "Scattering orders", help: "1 is single scattering. Empty keeps them all.", automatic: true },
  ] },
  { title: "Atom", folded: true, parameters: [
    { key: "medium.fineStructure.spin", name: "Spin", symbol: "S", help: "Above 1/2 there are three lines.",
      medium: "slab", multiplet: true, options: momenta(0.5, 3) },
    { ...angularMomentum("lowerJ"), name: "Lower level", symbol: "J_l", help: "Its angular momentum." },
    { ...angularMomentum("upperJ"), name: "Upper level", symbol: "J_u", help: "Its angular momentum. The pair sets how polarizable the line is." },
    { key: "transition.lowerLande", name: "Lower Landé factor", symbol: "g_l", help: "How strongly the lower level splits.",
      multiplet: false, slider: { min: -1, max: 3, step: 0.05 }, matters: knowsLevels },
    { key: "transition.upperLande", name: "Upper Landé factor", symbol: "g_u", help: "How strongly the upper level splits.",
      multiplet: false, slider: { min: -1, max: 3, step: 0.05 }, matters: knowsLevels },
    { key: "scattering.lowerLevel", name: "Lower-level treatment", help: "Whether light may align the lower level too.",
      medium: "slab", multiplet: false, options: Object.entries(LOWER_LEVELS) },
    { key: "medium.lowerDepolarizingRatio", name: "Lower-level collisions", symbol: "D_l", help: "Their rate, over that of excitation by light of unit intensity.",
      medium: "slab", multiplet: false, slider: { min: 1e-5, max: 100, zero: true }, matters: not(is("scattering.lowerLevel", "unpolarized")) },
    { key: "medium.line.wavelength", name: "Vacuum wavelength", symbol: "λ₀", unit: "Å", help: "Of the line that your table is for.",
      medium: "atmosphere", slider: { min: 1000, max: 20000 }, matters: hasConstants },
    { key: "medium.line.einsteinA", name: "Decay rate", symbol: "A_ul", unit: "s⁻¹", help: "Einstein's coefficient for spontaneous emission.",
      medium: "atmosphere", slider: { min: 1e4, max: 1e10 }, matters: hasConstants },
    { key: "medium.line.mass", name: "Atomic mass", unit: "u", help: "It sets the thermal width.",
      medium: "atmosphere", slider: { min: 1, max: 240, step: 1 }, matters: hasConstants },
  ] },
  { title: "Collisions, continuum and flows", folded: true, parameters: [
    { key: "medium.elasticRatio", name: "Elastic collisions", symbol: "Γ_E/Γ_R", help: "Collisions that shift the frequency, per radiative decay.",
      medium: "slab", slider: { min: 1e-3, max: 100, zero: true } },
    { key: "medium.elasticScale", name: "Elastic collision factor", help: "Multiplies the rate of the collisions that broaden the line.",
      medium: "atmosphere", slider: { min: 0.1, max: 10, zero: true } },
    { ...ofScattering("medium.depolarizingFraction"), name: "Depolarizing share", symbol: "D/Γ_E", help: "The share of elastic collisions that erase polarization.",
      slider: { min: 0, max: 1, step: 0.01 } },
    { key: "scattering.lineMixing", name: "Line mixing", help: "Collisions pass photons between the lines.", multiplet: true },
    { key: "medium.continuumRatio", name: "Continuum", symbol: "r", help: "Its opacity, over that of the line.",
      medium: "slab", slider: { min: 1e-10, max: 1, zero: true } },
    { key: "medium.velocityGradient", name: "Velocity gradient", symbol: "dv/dz", unit: "s⁻¹", help: "An upflow that grows with height.",
      medium: "atmosphere", slider: { min: -0.02, max: 0.02, step: 0.001 } },
  ] },
  { title: "Sources of light", folded: true, parameters: [
    { key: "medium.planck", name: "Planck function", symbol: "B₀", help: "The thermal source at the top. It is the unit of intensity.",
      medium: "slab", slider: { min: 0, max: 2, step: 0.01 } },
    { key: "medium.planckSlope", name: "Planck slope", symbol: "dB/dτ", help: "How fast the thermal source grows with depth.",
      medium: "slab", slider: { min: 1e-10, max: 10, zero: true } },
    { key: "medium.bottom", name: "From below", help: "What enters through the bottom.",
      medium: "slab", options: [["open", "Nothing"], ["thermal", "Thermal light"]] },
    { key: "medium.illumination.sides", name: "Illumination", help: "A cone of white light from outside.",
      medium: "slab", options: [[undefined, "None"], ["top", "On top"], ["bottom", "From below"], ["both", "On both sides"]],
      read: (figure) => (isLit(figure) ? String(effective(figure.problem, "medium.illumination.sides")) : undefined),
      write: editing((problem, sides) => setPath(problem, sides ? "medium.illumination.sides" : "medium.illumination", sides)) },
    { key: "medium.illumination.mu", name: "Cone angle", symbol: "μ₀", help: "Its cosine, from the normal.",
      medium: "slab", slider: { min: 0.01, max: 1, step: 0.01 }, matters: isLit },
    { key: "medium.illumination.intensity", name: "Cone intensity", symbol: "I₀", help: "In the unit of the Planck function.",
      medium: "slab", slider: { min: 1e-3, max: 1e3, zero: true }, matters: isLit },
    { key: "medium.illumination.polarization", name: "Cone polarization", symbol: "Q₀/I₀", help: "Positive parallel to the limb.",
      medium: "slab", slider: { min: -1, max: 1, step: 0.01 }, matters: isLit },
  ] },
];
