// The panels that only an atmosphere has, and what each needs solved.

import type { Needs } from "../../figure/session";
import { atmosphereOf, type Figure, isAtmosphere } from "../../model/figure";
import { isSurelyComputed, PLAIN_TEMPLATE } from "../../model/populations";
import { lineOf } from "../../model/values";
import { type Panel, QUANTITIES } from "../panel";
import { onDemand } from "./on-demand";
import type { Stokes } from "./study";

type Draw = Parameters<typeof onDemand>[0];

/** `offered` puts it among the calculator's panels. The rest are there for figures like a paper's. */
function panel(name: string, needs: Panel["needs"], draw: Draw, offered = true): Panel {
  return { name, needs, suits: ({ problem }) => offered && isAtmosphere(problem), render: onDemand(draw) };
}

function needsCurves(): Needs {
  return { curves: "profiles" };
}

function needsTable({ problem }: Figure): Needs {
  if (!isAtmosphere(problem)) return {};
  const [{ table }, computed] = [atmosphereOf(problem), isSurelyComputed(problem)];
  const input = typeof table === "string" ? { table } : { line: computed ? PLAIN_TEMPLATE : lineOf(problem) };
  return { ...(computed && needsCurves()), tasks: [{ slot: "table", job: { operation: "readTable", input } }] };
}

function needsStudy({ problem, study }: Figure): Needs {
  if (!isAtmosphere(problem)) return {};
  return { tasks: [{ slot: "study", job: { operation: "study", input: { ...study, problem } } }] };
}

export const atmospherePanel: Panel = panel("Atmosphere", needsTable, (draw, context) => draw.columns(context));

export const temperaturePanel: Panel = panel("Temperature", needsCurves, (draw, context) => draw.temperature(context));

export const departurePanel: Panel = panel("Departure coefficients", needsCurves, (draw, context) =>
  draw.departure(context),
);

export const contributionsPanel: Panel = panel(
  "Contribution function",
  () => ({ ...needsCurves(), contributions: true }),
  (draw, context) => draw.contributions(context),
);

export const studyTauPanel: Panel = panel("Convergence study of τ", needsStudy, (draw, context) =>
  draw.studyTau(context),
);

export const studyScalePanel: Panel = panel(
  "Optical depth on coarse grids",
  needsStudy,
  (draw, context) => draw.studyScale(context),
  false,
);

export function studyErrorPanel(stokes: Stokes): Panel {
  const name = `Convergence study of ${stokes.toUpperCase()}`;
  return panel(name, needsStudy, (draw, context) => draw.studyError(context, stokes), stokes !== "u");
}

export function studyProfilePanel(stokes: Stokes): Panel {
  const name = `${QUANTITIES[stokes].symbol} on a coarse grid`;
  return panel(name, needsStudy, (draw, context) => draw.studyProfile(context, stokes), false);
}
