// The list of panels to choose from: each one's group and name, and when it is offered. An embed needs none of that.

import { cloudHas } from "../model/edit";
import { type Figure, isAtmosphere, isCloud, isObserved, type PanelName } from "../model/figure";
import { isMultiplet } from "../model/values";
import { hasLevels } from "../panels/interior";
import { overPeak } from "../panels/signals";
import type { ChoiceGroup } from "./choices";

type Test = (figure: Figure) => boolean;

const always: Test = () => true;
const inAtmosphere: Test = ({ problem }) => isAtmosphere(problem);
const canStudy: Test = ({ problem }) => isAtmosphere(problem) && !isMultiplet(problem);
/** For those that are there for figures like a paper's, or for a cloud. */
const never: Test = () => false;

const TITLES = [
  "Profiles",
  "Pictures",
  "Inside the medium",
  "Atomic physics",
  "Sweeps",
  "Measuring",
  "Numerics",
] as const;

const PANEL_MENU: Record<PanelName, [group: (typeof TITLES)[number], name: string, offered: Test]> = {
  i: ["Profiles", "I", always],
  q: ["Profiles", "Q/I", always],
  u: ["Profiles", "U/I", always],
  v: ["Profiles", "V/I", always],
  p: ["Profiles", "Linear degree", always],
  geometry: ["Pictures", "Geometry", always],
  disc: ["Pictures", "Disc", always],
  "spectrograph-limb": ["Pictures", "Slit at the limb", always],
  "spectrograph-region": ["Pictures", "Slit across a region", always],
  atom: ["Pictures", "Precessing atom", ({ problem }) => !isMultiplet(problem)],
  temperature: ["Inside the medium", "Temperature", inAtmosphere],
  atmosphere: ["Inside the medium", "Atmosphere", inAtmosphere],
  height: ["Inside the medium", "Formation height", inAtmosphere],
  contributions: ["Inside the medium", "Contribution function", inAtmosphere],
  departure: ["Inside the medium", "Departure coefficients", inAtmosphere],
  source: ["Inside the medium", "Source function", always],
  "polarized-source": ["Inside the medium", "Polarized source", always],
  anisotropy: ["Inside the medium", "Anisotropy", always],
  alignment: ["Atomic physics", "Alignment", hasLevels],
  levels: ["Atomic physics", "Level diagram", hasLevels],
  crossings: ["Atomic physics", "Level crossings", ({ problem }) => isMultiplet(problem)],
  redistribution: ["Atomic physics", "Redistribution map", always],
  "redistribution-cuts": ["Atomic physics", "Redistribution cuts", always],
  "centre-to-limb": ["Sweeps", "Centre to limb", always],
  "hanle-diagram": ["Sweeps", "Hanle diagram", always],
  "sweep-i": ["Sweeps", "Sweep of I", always],
  "sweep-q": ["Sweeps", "Sweep of Q/I", always],
  "sweep-u": ["Sweeps", "Sweep of U/I", always],
  "sweep-v": ["Sweeps", "Sweep of V/I", always],
  "sweep-p": ["Sweeps", "Sweep of linear degree", always],
  response: ["Measuring", "Response", always],
  "response-map": ["Measuring", "Response by height", inAtmosphere],
  ambiguities: ["Measuring", "Ambiguities", never],
  residuals: ["Measuring", "Residuals", isObserved],
  "chi-square": ["Measuring", "χ² map", isObserved],
  fit: ["Measuring", "Fit", isObserved],
  convergence: ["Numerics", "Convergence", always],
  "study-i": ["Numerics", "Convergence study of I", canStudy],
  "study-q": ["Numerics", "Convergence study of Q", canStudy],
  "study-u": ["Numerics", "Convergence study of U", never],
  "study-v": ["Numerics", "Convergence study of V", canStudy],
  "study-tau": ["Numerics", "Convergence study of τ", canStudy],
  "study-scale": ["Numerics", "Optical depth on coarse grids", never],
  "study-profile-i": ["Numerics", "I on a coarse grid", never],
  "study-profile-q": ["Numerics", "Q/I on a coarse grid", never],
  "study-profile-u": ["Numerics", "U/I on a coarse grid", never],
  "study-profile-v": ["Numerics", "V/I on a coarse grid", never],
};

function isOffered(panel: PanelName, figure: Figure): boolean {
  const [, , offered] = PANEL_MENU[panel];
  return isCloud(figure.problem) && offered !== isObserved ? cloudHas(panel) : offered(figure);
}

function titleOf(panel: PanelName, { problem }: Figure): string {
  const [, name] = PANEL_MENU[panel];
  return isCloud(problem) ? overPeak(name) : name;
}

/** The panels that this figure has, or can have. */
export function groupsOf(figure: Figure): ChoiceGroup<PanelName>[] {
  const names = (Object.keys(PANEL_MENU) as PanelName[]).filter(
    (name) => figure.panels.includes(name) || isOffered(name, figure),
  );
  return TITLES.map((title) => ({
    title,
    offered: names.filter((name) => PANEL_MENU[name][0] === title).map((name) => [name, titleOf(name, figure)]),
  }));
}
