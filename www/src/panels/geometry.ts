// A sketch of the slab, the line of sight, the field and the direction of polarization. Both arrows can be dragged.

import { html, nothing, svg, type TemplateResult } from "lit";
import type { ProblemInput } from "../generated/types";
import { follow, pointIn } from "../host/pointer";
import { withValue } from "../model/edit";
import { clamp, formatNumber } from "../model/numbers";
import { effective, numberAt, strengthKey } from "../model/values";
import { type Context, chosenValue, describeOffset, type Panel } from "./panel";
import {
  combine,
  type Direction,
  dot,
  facesCamera,
  frameOf,
  inclinationOf,
  muOf,
  project,
  unproject,
  type Vector,
} from "./projection";

const ORIGIN = [132, 132] as const;
const INSET = { x: 298, y: 60, radius: 36 };
const KEY_STEP_DEGREES = 5;
/** Browsers ignore `touch-action` on the parts of an SVG. */
const NO_SCROLLING = { passive: false, handleEvent: (touch: Event): void => touch.preventDefault() };

interface Arrow {
  /** Its class, for its colour. */
  kind: "ray" | "field";
  name: string;
  /** In the sketch's units. */
  length: number;
  mostInclination: number;
  read(problem: ProblemInput): Direction;
  write(problem: ProblemInput, direction: Direction): ProblemInput;
}

const RAY: Arrow = {
  kind: "ray",
  name: "Line of sight",
  length: 122,
  mostInclination: 90,
  read: (problem) => ({
    inclination: inclinationOf(clamp(numberAt(problem, "output.rays.0.mu"), 0, 1)),
    azimuth: numberAt(problem, "output.rays.0.azimuth"),
  }),
  write: (problem, { inclination, azimuth }) =>
    withValue(
      withValue(problem, "output.rays.0.mu", Number(muOf(inclination).toFixed(3))),
      "output.rays.0.azimuth",
      azimuth,
    ),
};

const FIELD: Arrow = {
  kind: "field",
  name: "Field",
  length: 84,
  mostInclination: 180,
  read: (problem) => ({
    inclination: numberAt(problem, "medium.field.inclination"),
    azimuth: numberAt(problem, "medium.field.azimuth"),
  }),
  write: (problem, { inclination, azimuth }) =>
    withValue(withValue(problem, "medium.field.inclination", inclination), "medium.field.azimuth", azimuth),
};

function onPage(vector: Vector): [number, number] {
  const [x, y] = project(vector);
  return [ORIGIN[0] + x, ORIGIN[1] + y];
}

function path(...points: Vector[]): string {
  return `M${points.map((point) => onPage(point).join(" ")).join("L")}`;
}

function caption(vector: Vector, text: string): TemplateResult {
  const [x, y] = onPage(vector);
  return svg`<text x=${x} y=${y + 4} text-anchor="middle">${text}</text>`;
}

function slab(): TemplateResult {
  const [side, low] = [58, -16];
  const edge = (z: number): Vector[] => [
    [-side, -side, z],
    [side, -side, z],
    [side, side, z],
  ];
  return svg`
    <path class="slab side" d="${path(...edge(0), ...edge(low).reverse())}Z"></path>
    <path class="slab" d="${path(...edge(0), [-side, side, 0])}Z"></path>
    <path class="faint" d="${path([side, 0, 0], [0, 0, 0], [0, side, 0])}${path([0, 0, 0], [0, 0, 114])}"></path>
    ${caption([side, -4, low / 2], "x")}${caption([0, side + 18, 0], "y")}${caption([0, 0, 124], "z")}`;
}

function arrow(context: Context, { kind, name, length, mostInclination, read, write }: Arrow): TemplateResult {
  const direction = read(context.figure.problem);
  const tip = combine([length, frameOf(direction).along]);
  const [x, y] = onPage(tip);

  const turn = ({ inclination, azimuth }: Direction, dragging: boolean): void => {
    const { figure } = context.session;
    const whole = {
      inclination: clamp(Math.round(inclination), 0, mostInclination),
      azimuth: ((Math.round(azimuth) + 900) % 360) - 180,
    };
    context.edit({ ...figure, problem: write(figure.problem, whole) }, { source: kind, dragging });
  };
  const drag = (start: PointerEvent): void => {
    const drawing = (start.currentTarget as SVGElement).ownerSVGElement as SVGSVGElement;
    // Each point stands for two directions. Going out past the rim and back changes from one to the other.
    let [near, outside] = [facesCamera(direction), false];
    const move = (event: PointerEvent): void => {
      const point = pointIn(drawing, event);
      const [right, down] = [(point[0] - ORIGIN[0]) / length, (point[1] - ORIGIN[1]) / length];
      if (!outside && Math.hypot(right, down) > 1.15) [near, outside] = [!near, true];
      if (Math.hypot(right, down) < 1) outside = false;
      turn(unproject(right, down, near), true);
    };
    follow(start, { move, end: () => context.edit(context.session.figure, { source: kind }) });
  };
  const press = (event: KeyboardEvent): void => {
    const steps: Record<string, [number, number]> = {
      ArrowUp: [-1, 0],
      ArrowDown: [1, 0],
      ArrowLeft: [0, -1],
      ArrowRight: [0, 1],
    };
    const [down, around] = steps[event.key]?.map((step) => step * KEY_STEP_DEGREES) ?? [];
    if (down === undefined || around === undefined) return;
    event.preventDefault();
    turn({ inclination: direction.inclination + down, azimuth: direction.azimuth + around }, false);
  };

  const angles = `${Math.round(direction.inclination)}° from the vertical, azimuth ${Math.round(direction.azimuth)}°`;
  return svg`<g class=${kind}>
    <path class="dropped" d=${path([0, 0, 0], [tip[0], tip[1], 0], tip)}></path>
    <path class="shaft" d=${path([0, 0, 0], tip)}></path>
    <circle cx=${x} cy=${y} r="5.5"></circle>
    <text x=${x} y=${y > ORIGIN[1] - 20 ? y + 27 : y - 18} text-anchor="middle">${kind === "ray" ? "observer" : "B"}</text>
    <circle class="handle" cx=${x} cy=${y} r="14" tabindex="0" role="slider" aria-label="${name}: drag, or use the arrow keys"
      aria-valuemin="0" aria-valuemax=${mostInclination} aria-valuenow=${Math.round(direction.inclination)}
      aria-valuetext=${angles} @pointerdown=${drag} @touchstart=${NO_SCROLLING} @keydown=${press}></circle>
  </g>`;
}

/** The direction of linear polarization, in radians anticlockwise from the limb as the observer sees it. */
function polarization({ figure, traces: [trace] }: Context): { angle: number; percent: number } | undefined {
  if (!trace) return undefined;
  const sign = effective(trace.problem, "output.positiveQ") === "radial" ? -1 : 1;
  const [q = 0, u = 0] = [chosenValue(trace, "q", figure), chosenValue(trace, "u", figure)];
  const percent = Math.hypot(q, u);
  return percent > 1e-7 ? { angle: Math.atan2(sign * u, sign * q) / 2, percent } : undefined;
}

function sketch(context: Context): TemplateResult {
  const { problem } = context.figure;
  const magnetic = numberAt(problem, strengthKey(problem)) > 0;
  const directed = magnetic && effective(problem, "medium.field.turbulent") !== true;
  const sight = frameOf(RAY.read(problem));
  const field = combine([INSET.radius, frameOf(FIELD.read(problem)).along]);
  const light = polarization(context);
  const [cos, sin] = [Math.cos(light?.angle ?? 0), Math.sin(light?.angle ?? 0)];
  const bar = (end: number): Vector =>
    combine([0.74 * RAY.length, sight.along], [end * cos, sight.right], [end * sin, sight.up]);
  const { x, y, radius } = INSET;
  const reach = radius - 6;
  return html`<svg class="sketch" viewBox="0 0 344 214" role="group" aria-label="Geometry">
    ${slab()}
    <circle class="faint" cx=${x} cy=${y} r=${radius}></circle>
    <path class="faint" d="M${x - radius} ${y}h${2 * radius}"></path>
    <text x=${x} y=${y - radius - 7} text-anchor="middle">as observed</text>
    ${directed ? svg`<g class="field"><path class="shaft" d="M${x} ${y}l${dot(field, sight.right)} ${-dot(field, sight.up)}"></path></g>` : nothing}
    ${
      light
        ? svg`<g class="light">
          <path class="shaft" d="${path(bar(-30), bar(30))}M${x - reach * cos} ${y + reach * sin}l${2 * reach * cos} ${-2 * reach * sin}"></path>
          <text x="340" y="196" text-anchor="end">${formatNumber(light.percent, 2)}% polarized,</text>
          <text x="340" y="210" text-anchor="end">${formatNumber(Math.round((light.angle * 180) / Math.PI))}° from the limb</text></g>`
        : nothing
    }
    ${directed ? arrow(context, FIELD) : svg`<text x="4" y="210">${magnetic ? "Turbulent field" : "No uniform field"}</text>`}
    ${arrow(context, RAY)}
  </svg>`;
}

export const geometryPanel: Panel = {
  needs: () => ({ curves: "profiles" }),
  render: (context) => html`
    <div class="panel-head"><span class="panel-title">
      <b>Geometry</b> At ${describeOffset(context.figure.view.at ?? 0, context.figure)}. <span class="hint">Drag the dots.</span>
    </span></div>
    ${sketch(context)}`,
};
