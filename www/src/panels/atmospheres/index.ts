// The panels that only an atmosphere has, and what each needs solved.

import type { Needs } from "../../figure/session";
import { atmosphereOf, type Figure, isAtmosphere } from "../../model/figure";
import { isSurelyComputed, PLAIN_TEMPLATE } from "../../model/populations";
import { lineOf } from "../../model/values";
import { onDemand } from "../on-demand";
import type { Panel } from "../panel";
import type { Stokes } from "./study";

type Draw = Parameters<typeof onDemand>[0];

function panel(needs: Panel["needs"], draw: Draw): Panel {
  return { needs, render: onDemand(draw) };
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

export const atmospherePanel: Panel = panel(needsTable, (draw, context) => draw.columns(context));
export const temperaturePanel: Panel = panel(needsCurves, (draw, context) => draw.temperature(context));
export const departurePanel: Panel = panel(needsCurves, (draw, context) => draw.departure(context));
export const studyTauPanel: Panel = panel(needsStudy, (draw, context) => draw.studyTau(context));
export const studyScalePanel: Panel = panel(needsStudy, (draw, context) => draw.studyScale(context));

export const contributionsPanel: Panel = panel(
  () => ({ ...needsCurves(), contributions: true }),
  (draw, context) => draw.contributions(context),
);

export function studyErrorPanel(stokes: Stokes): Panel {
  return panel(needsStudy, (draw, context) => draw.studyError(context, stokes));
}

export function studyProfilePanel(stokes: Stokes): Panel {
  return panel(needsStudy, (draw, context) => draw.studyProfile(context, stokes));
}
