// Every panel, by its name in the `panels` attribute.

import { cloudHas } from "../model/edit";
import { type Figure, isCloud, type PanelName } from "../model/figure";
import {
  atmospherePanel,
  contributionsPanel,
  departurePanel,
  studyErrorPanel,
  studyProfilePanel,
  studyScalePanel,
  studyTauPanel,
  temperaturePanel,
} from "./atmospheres";
import { CLOUD_PANELS } from "./clouds";
import { geometryPanel } from "./geometry";
import { alignmentPanel, anisotropyPanel, convergencePanel, polarizedSourcePanel, sourcePanel } from "./interior";
import { onDemand, picturePanel } from "./on-demand";
import { absentPanel, type Panel } from "./panel";
import { heightPanel, profilePanel } from "./profiles";
import { redistributionCutsPanel, redistributionPanel } from "./redistribution";
import { responseMapPanel, responsePanel } from "./responses";
import { centreToLimbPanel, freeSweepPanel, hanleDiagramPanel } from "./sweeps";

/** One of the parts of a figure that has an observation. */
export function observedPanel(part: "observationBar" | "residuals" | "chiSquare" | "fitPanel"): Panel {
  return onDemand(
    () => ({ curves: "profiles" }),
    (draw, context) =>
      context.fitting
        ? draw[part](context.fitting, context)
        : absentPanel("This needs an observation.").render(context),
  );
}

const PANELS: Record<PanelName, Panel> = {
  disc: picturePanel("disc"),
  "spectrograph-limb": picturePanel("limb"),
  "spectrograph-region": picturePanel("region"),
  atom: picturePanel("atom"),
  temperature: temperaturePanel,
  i: profilePanel("i"),
  q: profilePanel("q"),
  u: profilePanel("u"),
  v: profilePanel("v"),
  p: profilePanel("p"),
  residuals: observedPanel("residuals"),
  "chi-square": observedPanel("chiSquare"),
  fit: observedPanel("fitPanel"),
  response: responsePanel,
  "response-map": responseMapPanel,
  height: heightPanel,
  contributions: contributionsPanel,
  departure: departurePanel,
  geometry: geometryPanel,
  ambiguities: absentPanel("The ambiguities need a helium cloud."),
  source: sourcePanel,
  "polarized-source": polarizedSourcePanel,
  anisotropy: anisotropyPanel,
  alignment: alignmentPanel,
  levels: onDemand(
    () => ({ curves: "interior" }),
    (draw, context) => draw.levels(context),
  ),
  crossings: onDemand(
    () => ({ curves: "profiles" }),
    (draw, context) => draw.crossings(context),
  ),
  atmosphere: atmospherePanel,
  redistribution: redistributionPanel,
  "redistribution-cuts": redistributionCutsPanel,
  "centre-to-limb": centreToLimbPanel,
  "hanle-diagram": hanleDiagramPanel,
  "sweep-i": freeSweepPanel("i"),
  "sweep-q": freeSweepPanel("q"),
  "sweep-u": freeSweepPanel("u"),
  "sweep-v": freeSweepPanel("v"),
  "sweep-p": freeSweepPanel("p"),
  convergence: convergencePanel,
  "study-i": studyErrorPanel("i"),
  "study-q": studyErrorPanel("q"),
  "study-u": studyErrorPanel("u"),
  "study-v": studyErrorPanel("v"),
  "study-tau": studyTauPanel,
  "study-scale": studyScalePanel,
  "study-profile-i": studyProfilePanel("i"),
  "study-profile-q": studyProfilePanel("q"),
  "study-profile-u": studyProfilePanel("u"),
  "study-profile-v": studyProfilePanel("v"),
};

export function panelFor(name: PanelName, { problem }: Figure): Panel {
  if (!isCloud(problem)) return PANELS[name];
  return cloudHas(name) ? (CLOUD_PANELS[name] ?? PANELS[name]) : absentPanel(`A cloud has no “${name}” panel.`);
}
