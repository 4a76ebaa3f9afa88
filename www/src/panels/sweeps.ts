// Sweeps: one solve for each value of a key, drawn as they come in.

import type { TemplateResult } from "lit";
import type { Axis, Series } from "../charts/plot";
import type { Task } from "../figure/schedule";
import { solving } from "../figure/session";
import type { ProblemInput } from "../generated/types";
import { problemsOf, withValue } from "../model/edit";
import { type Figure, isAtmosphere, type Sweep } from "../model/figure";
import { plainSymbol, withUnit } from "../model/labels";
import { formatNumber, round } from "../model/numbers";
import { completeSweep, parameterFor } from "../model/parameters";
import { numberAt } from "../model/values";
import {
  type Context,
  chosenValue,
  describeOffset,
  onePerCurve,
  type Panel,
  type Quantity,
  quantityAxis,
  signalAxis,
  valuesOf,
} from "./panel";

/** The key and its values, for one curve's problem. */
type Plan = (figure: Figure, problem: ProblemInput) => { key: string; values: number[]; log: boolean };

function spaced(sweep: Sweep, problem: ProblemInput): ReturnType<Plan> {
  const { key, from, to, points, log } = completeSweep(sweep, problem);
  const values = Array.from({ length: Math.round(points) }, (_, index) => {
    const share = index / (Math.round(points) - 1);
    return round(log ? from * (to / from) ** share : from + share * (to - from), 6);
  });
  return { key, values, log };
}

const chosen: Plan = ({ sweep }, problem) => spaced(sweep, problem);

/** Closer together at the limb, where the polarization changes fastest. */
const centreToLimb: Plan = () => ({
  key: "output.rays.0.mu",
  values: Array.from({ length: 21 }, (_, index) => round((index / 20) ** 2, 6)),
  log: false,
});

const fieldStrength: Plan = (_, problem) => {
  const sweep = isAtmosphere(problem)
    ? { from: 0.5, to: 500, points: 16 }
    : { key: "medium.field.hanle", from: 0.03, to: 100, points: 29 };
  const { key, values, log } = spaced(sweep, problem);
  return { key, values: [0, ...values], log };
};

function tasksOf(plan: Plan, figure: Figure): { value: number; task: Task }[][] {
  return problemsOf(figure).map((problem, curve) => {
    const { key, values } = plan(figure, problem);
    return values.map((value) => {
      const job = solving({ problem: withValue(problem, key, value), onlyAt: figure.view.at ?? 0 });
      return { value, task: { slot: `sweep ${curve} ${key} ${value}`, job } };
    });
  });
}

/** `across` is the quantity on the x axis; left out, the swept key itself. */
function sweepPanel(name: string, plan: Plan, up: Quantity, across?: Quantity): Panel {
  function series({ figure, session }: Context): Series[] {
    const { labels } = session;
    return tasksOf(plan, figure).map((points, style) => {
      const solved = points.flatMap(({ value, task }) => {
        const shown = session.schedule.get<"solve">(task.slot);
        const ray = shown?.output.rays[0];
        if (!ray) return [];
        return [
          { x: across ? (valuesOf(ray, across)[0] ?? 0) : value, y: valuesOf(ray, up)[0] ?? 0, dimmed: shown.dimmed },
        ];
      });
      const dimmed = solved.some((point) => point.dimmed);
      return {
        label: labels[style] ?? "",
        style,
        dimmed,
        markers: true,
        x: solved.map(({ x }) => x),
        y: solved.map(({ y }) => y),
      };
    });
  }

  /** A dot where each curve's own settings lie. */
  function dots({ figure, traces }: Context): Series[] {
    return onePerCurve(traces).flatMap((trace) => {
      const x = across ? chosenValue(trace, across, figure) : numberAt(trace.problem, plan(figure, trace.problem).key);
      const y = chosenValue(trace, up, figure);
      return x === undefined || y === undefined
        ? []
        : [{ label: "", style: trace.style, dimmed: trace.dimmed, x: [x], y: [y] }];
    });
  }

  function render(context: Context): TemplateResult {
    const { figure, session, chart } = context;
    const { key, values, log } = plan(figure, figure.problem);
    const { name: swept = key, symbol = "", unit } = parameterFor(key, figure.problem) ?? {};
    const keyAxis: Axis = {
      label: `${swept} ${plainSymbol(symbol)}${unit ? ` (${unit})` : ""}`,
      spacing: log ? "log" : "linear",
      including: values,
    };
    const strongest = withUnit(formatNumber(values.at(-1) ?? 0), unit);
    const rays = tasksOf(plan, figure)
      .flat()
      .flatMap(({ task }) => session.schedule.get<"solve">(task.slot)?.output.rays[0] ?? []);
    return chart({
      title: `${name} at ${describeOffset(figure.view.at ?? 0, figure)}`,
      caption: across && `${symbol} runs from 0 to ${strongest}. The large dot is the present field.`,
      x: across ? quantityAxis(across, figure, rays) : keyAxis,
      ...signalAxis(up, figure, rays),
      series: [...series(context), ...dots(context)],
      parametric: across !== undefined,
    });
  }

  return {
    needs: (figure) => ({
      curves: "profiles",
      tasks: tasksOf(plan, figure).flatMap((points) => points.map(({ task }) => task)),
    }),
    render,
  };
}

export function freeSweepPanel(quantity: Quantity): Panel {
  return sweepPanel("Sweep", chosen, quantity);
}

export const centreToLimbPanel: Panel = sweepPanel("Centre to limb", centreToLimb, "q");
export const hanleDiagramPanel: Panel = sweepPanel("Hanle diagram", fieldStrength, "u", "q");
