// The list of panels to choose from: what each is called, and when it is offered. An embed needs neither.

import { cloudHas } from "../model/edit";
import { type Figure, isAtmosphere, isCloud, isObserved, type PanelName } from "../model/figure";
import { isMultiplet } from "../model/values";
import { hasLevels } from "../panels/interior";
import { overPeak } from "../panels/signals";

type Test = (figure: Figure) => boolean;

const always: Test = () => true;
const inAtmosphere: Test = ({ problem }) => isAtmosphere(problem);
const canStudy: Test = ({ problem }) => isAtmosphere(problem) && !isMultiplet(problem);
/** For those that are there for figures like a paper's, or for a cloud. */
const never: Test = () => false;

const PANEL_MENU: Record<PanelName, [name: string, offered: Test]> = {
  disc: ["Disc", always],
  "spectrograph-limb": ["Slit at the limb", always],
  "spectrograph-region": ["Slit across a region", always],
  atom: ["Atom", always],
  temperature: ["Temperature", inAtmosphere],
  i: ["I", always],
  q: ["Q/I", always],
  u: ["U/I", always],
  v: ["V/I", always],
  p: ["Linear degree", always],
  residuals: ["Residuals", isObserved],
  "chi-square": ["χ² map", isObserved],
  fit: ["Fit", isObserved],
  response: ["Response", always],
  "response-map": ["Response by height", inAtmosphere],
  height: ["Formation height", inAtmosphere],
  contributions: ["Contribution function", inAtmosphere],
  departure: ["Departure coefficients", inAtmosphere],
  geometry: ["Geometry", always],
  ambiguities: ["Ambiguities", never],
  source: ["Source function", always],
  "polarized-source": ["Polarized source", always],
  anisotropy: ["Anisotropy", always],
  alignment: ["Alignment", hasLevels],
  levels: ["Level diagram", hasLevels],
  crossings: ["Level crossings", ({ problem }) => isMultiplet(problem)],
  atmosphere: ["Atmosphere", inAtmosphere],
  redistribution: ["Redistribution map", always],
  "redistribution-cuts": ["Redistribution cuts", always],
  "centre-to-limb": ["Centre to limb", always],
  "hanle-diagram": ["Hanle diagram", always],
  "sweep-i": ["Sweep of I", always],
  "sweep-q": ["Sweep of Q/I", always],
  "sweep-u": ["Sweep of U/I", always],
  "sweep-v": ["Sweep of V/I", always],
  "sweep-p": ["Sweep of linear degree", always],
  convergence: ["Convergence", always],
  "study-i": ["Convergence study of I", canStudy],
  "study-q": ["Convergence study of Q", canStudy],
  "study-u": ["Convergence study of U", never],
  "study-v": ["Convergence study of V", canStudy],
  "study-tau": ["Convergence study of τ", canStudy],
  "study-scale": ["Optical depth on coarse grids", never],
  "study-profile-i": ["I on a coarse grid", never],
  "study-profile-q": ["Q/I on a coarse grid", never],
  "study-profile-u": ["U/I on a coarse grid", never],
  "study-profile-v": ["V/I on a coarse grid", never],
};

export function isOffered(panel: PanelName, figure: Figure): boolean {
  const [, offered] = PANEL_MENU[panel];
  return isCloud(figure.problem) && offered !== isObserved ? cloudHas(panel) : offered(figure);
}

export function titleOf(panel: PanelName, { problem }: Figure): string {
  return isCloud(problem) ? overPeak(PANEL_MENU[panel][0]) : PANEL_MENU[panel][0];
}
