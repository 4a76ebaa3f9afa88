// The spectrograph: I, Q/I, U/I and V/I as images of wavelength against the place along a slit.

import { html, type TemplateResult } from "lit";
import type { Axis, Field, Plot } from "../charts/plot";
import type { Task } from "../figure/schedule";
import type { ProblemInput, Profiles, Solution } from "../generated/types";
import { firstProblem } from "../model/edit";
import { atmosphereOf, FIELD_NODES, type Figure, STOKES, type Stokes } from "../model/figure";
import { boundsOf, formatNumber, interpolate, round } from "../model/numbers";
import { setPath } from "../model/paths";
import { numberAt, strengthKey } from "../model/values";
import type { Context, Panel } from "./panel";
import { spectralPlot } from "./profiles";
import { directionOf, frameOf, RADIANS, turned } from "./projection";
import { QUANTITIES, valuesOf } from "./signals";
import { spectralAxis } from "./spectral-axis";
import { survey } from "./survey";

/** A polarization below this, in per cent, is rounding. */
const NOTHING = 1e-4;

interface Slit {
  label: string;
  /** The places along it, one for each ray of each task. */
  places: number[];
  tasks(problem: ProblemInput): Task[];
  caption(problem: ProblemInput): string;
}

const SOLAR_RADIUS_ARCSECONDS = 960;
/** Closer together at the limb, where μ changes fastest. */
const INSIDE_LIMB = Array.from({ length: 28 }, (_, index) => (1 + index / 3) ** 2);

const LIMB: Slit = {
  label: "Distance inside the limb (″)",
  places: INSIDE_LIMB,
  tasks(problem) {
    const azimuth = numberAt(problem, "output.rays.0.azimuth");
    const rays = INSIDE_LIMB.map((distance) => ({
      mu: round(Math.sqrt(1 - (1 - distance / SOLAR_RADIUS_ARCSECONDS) ** 2), 6),
      azimuth,
    }));
    return [survey("slit at the limb", problem, rays)];
  },
  caption: () =>
    "The slit runs in from the limb, up the page, from μ = 0.05 to 0.44. The field is the same all along it.",
};

/** How far the field has fanned out at each place, in radians. */
const TILTS = Array.from({ length: 25 }, (_, index) => 6 * (index - 12) * RADIANS);

/** The field of a buried pole: it leans away from the middle, along x, and weakens with the square of the distance. */
function fanned(problem: ProblemInput, tilt: number): ProblemInput {
  const nodes = atmosphereOf(problem).fieldNodes?.map((_, node) => `${FIELD_NODES}.${node}.gauss`);
  return (nodes ?? [strengthKey(problem)]).reduce((changed, strength) => {
    const field = strength.replace(/\.\w+$/, "");
    const [inclination, azimuth] = [numberAt(problem, `${field}.inclination`), numberAt(problem, `${field}.azimuth`)];
    const direction = directionOf(turned(frameOf({ inclination, azimuth }).along, [0, 1, 0], tilt));
    const weaker = setPath(changed, strength, round(numberAt(problem, strength) * Math.cos(tilt) ** 2, 6));
    const leaning = setPath(weaker, `${field}.inclination`, Number(direction.inclination.toFixed(4)));
    return setPath(leaning, `${field}.azimuth`, Number(direction.azimuth.toFixed(4)));
  }, problem);
}

function hasField(problem: ProblemInput): boolean {
  return Boolean(atmosphereOf(problem).fieldNodes) || numberAt(problem, strengthKey(problem)) > 0;
}

const REGION: Slit = {
  label: "Place along the slit (half-widths)",
  places: TILTS.map((tilt) => round(Math.tan(tilt), 6)),
  tasks(problem) {
    const ray = { mu: numberAt(problem, "output.rays.0.mu"), azimuth: numberAt(problem, "output.rays.0.azimuth") };
    return TILTS.map((tilt, index) =>
      survey(`slit ${index}`, hasField(problem) ? fanned(problem, tilt) : problem, [ray]),
    );
  },
  caption: (problem) =>
    hasField(problem)
      ? "The figure's field is that in the middle. To either side it fans out and weakens, to half at ±1. The gas is the same everywhere."
      : "Give the medium a field, and this slit crosses a region that has it in the middle.",
};

interface Row {
  place: number;
  solution: Solution;
  ray: Profiles;
}

/** Those that have been solved for the line on show. */
function rowsOf(slit: Slit, { figure, session, traces }: Context): { rows: Row[]; current: boolean } {
  const shown = slit.tasks(firstProblem(figure)).map(({ slot }) => session.schedule.get<"solve">(slot));
  const rows = shown.flatMap((own, task) => {
    if (!own || own.output.lineCentre !== traces[0]?.solution.lineCentre) return [];
    return own.output.rays.map((ray, index) => ({ place: slit.places[task + index] ?? 0, solution: own.output, ray }));
  });
  return { rows, current: shown.every((own) => own && !own.dimmed) };
}

/** Observers show I from black to white, and a polarization about a middle grey. */
function imageOf(context: Context, rows: Row[], stokes: Stokes): Field | undefined {
  const [trace] = context.traces;
  if (!trace || rows.length < 2) return undefined;
  const { axis, positions } = spectralAxis(context);
  const own = rows.map(({ solution }) => positions({ ...trace, solution }));
  // Each solve has wavelengths of its own. The strongest field's are the finest across its components.
  const x = [...(own[own.length >> 1] ?? [])].sort((a, b) => a - b);
  const values = rows.map(({ ray }, row) => {
    const profile = valuesOf(ray, stokes);
    const points = (own[row] ?? []).map((at, point) => [at, profile[point] ?? 0] as const).sort((a, b) => a[0] - b[0]);
    const [xs, ys] = [points.map(([at]) => at), points.map(([, value]) => value)];
    return x.map((at) => interpolate(xs, ys, at) ?? (at < (xs[0] ?? 0) ? ys[0] : ys.at(-1)) ?? 0);
  });
  const [from, to] = axis.range ?? axis.opening ?? boundsOf(x);
  const inView = values.flatMap((row) =>
    row.filter((_, point) => (x[point + 1] ?? to) >= from && (x[point - 1] ?? from) <= to),
  );
  const [, largest] = boundsOf(inView.map(Math.abs));
  const flat = stokes === "i" ? !(largest > 0) : !(largest > NOTHING);
  const [black, white] = stokes === "i" ? [0, flat ? 1 : largest] : flat ? [-1, 1] : [-largest, largest];
  const percent = (value: number): string => `${value > 0 ? "+" : ""}${formatNumber(value, 2)}%`;
  return {
    label: stokes === "i" ? "I" : `${QUANTITIES[stokes].symbol} (%)`,
    x,
    y: rows.map(({ place }) => place),
    values,
    image: true,
    shading: values.map((row) => row.map((value) => Math.min(Math.max((value - black) / (white - black), 0), 1))),
    key: flat ? undefined : stokes === "i" ? ["0", "brightest"] : [percent(black), percent(white)],
  };
}

/** Where an image is darkest and brightest, for those who cannot see it. */
function describeImage({ label, x, y, values }: Field, digits = 3): string {
  const all = values.flat();
  const ends = boundsOf(all).map((value) => {
    const index = all.indexOf(value);
    const [at = 0, place = 0] = [x[index % x.length], y[Math.floor(index / x.length)]];
    return `${formatNumber(value)} at ${formatNumber(at, digits)}, ${formatNumber(place)} along the slit`;
  });
  return `An image of ${label}, from ${ends.join(" to ")}.`;
}

/** By the ray of the last row. A figure is drawn again for each move of any slider, and most leave these as they are. */
const made = new WeakMap<Profiles, { inputs: unknown[]; images: (Field | undefined)[] }>();

function imagesOf(context: Context, rows: Row[], { label, range, opening }: Axis): (Field | undefined)[] {
  const key = rows.at(-1)?.ray;
  if (!key) return [];
  const inputs = [label, String(range ?? opening), rows.length, ...rows.map(({ ray }) => ray)];
  const last = made.get(key);
  if (last?.inputs.every((input, index) => input === inputs[index])) return last.images;
  const images = STOKES.map((stokes) => imageOf(context, rows, stokes));
  made.set(key, { inputs, images });
  return images;
}

function render(slit: Slit, context: Context): TemplateResult {
  const { rows, current } = rowsOf(slit, context);
  const { x, onZoom } = spectralPlot(context, () => ({ y: [] }));
  const images = imagesOf(context, rows, x);
  const plotOf = (stokes: Stokes): Plot => {
    const field = images[STOKES.indexOf(stokes)];
    return {
      title: `${QUANTITIES[stokes].symbol}${current ? "" : ", solving…"}`,
      titleFirst: true,
      description: field && describeImage(field, x.digits),
      x,
      y: { label: slit.label, fixed: boundsOf(slit.places) },
      series: [],
      field,
      note: field && !field.key ? `${QUANTITIES[stokes].symbol} is zero all along the slit.` : undefined,
      onZoom,
    };
  };
  return html`<div class="spectrograph">${STOKES.map((stokes) => context.chart(plotOf(stokes)))}</div>
    <p class="help">${slit.caption(firstProblem(context.figure))}</p>`;
}

function slitPanel(slit: Slit): Panel {
  return {
    needs: (figure: Figure) => ({ curves: "profiles", tasks: slit.tasks(firstProblem(figure)) }),
    render: (context) => render(slit, context),
  };
}

export const limbPanel: Panel = slitPanel(LIMB);
export const regionPanel: Panel = slitPanel(REGION);
