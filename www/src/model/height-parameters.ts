// The controls for an atmosphere's field and velocity at several heights.

import type { ProblemInput } from "../generated/types";
import { FIELD_NODES } from "./figure";
import type { Parameter } from "./parameter";
import { getPath, setPath } from "./paths";
import { numberAt } from "./values";

const VELOCITY = "medium.velocityNodes";
/** The nodes that have controls. A problem may list more. */
const NODES = [0, 1, 2, 3];
/** New nodes are spread from the photosphere to the upper chromosphere. In km. */
const [LOWEST, HIGHEST] = [300, 1500];

// biome-ignore format: one control to a row or two reads as a table
const HEIGHT: Parameter = { key: "height", name: "Height", symbol: "z", unit: "km",
  help: "Values run straight between the heights, and are held beyond them.", slider: { min: -100, max: 2200, step: 10 } };

function nodesOf(problem: ProblemInput, list: string): object[] {
  return [getPath(problem, list) ?? []].flat();
}

/** `count` nodes at even steps, with the values of the present ones, or else of `first`. */
function respaced(problem: ProblemInput, list: string, count: number, first: object): ProblemInput {
  const present = nodesOf(problem, list);
  const nodes = NODES.slice(0, count).map((node) => ({
    ...(present[node] ?? present.at(-1) ?? first),
    height: LOWEST + (node * (HIGHEST - LOWEST)) / Math.max(count - 1, 1),
  }));
  return setPath(problem, list, count ? nodes : undefined);
}

/** The menu of the number of nodes, and then each one's height and `values`. */
function nodeControls(
  list: string,
  name: string,
  values: Parameter[],
  menu: Pick<Parameter, "key" | "options" | "write">,
): Parameter[] {
  const ofNodes = NODES.flatMap((node) =>
    [{ ...HEIGHT, name: `${name} height` }, ...values].map(
      ({ key, name, symbol, unit, help, slider }): Parameter => ({
        ...{ key: `${list}.${node}.${key.split(".").at(-1)}`, name: `${name} ${node + 1}`, unit, slider },
        symbol: symbol + "₁₂₃₄".charAt(node),
        help: key === "medium.field.gauss" ? "At that height." : help,
        medium: "atmosphere",
        within: `${list}.${node}`,
      }),
    ),
  );
  const read: Parameter["read"] = ({ problem }) => nodesOf(problem, list).length;
  return [
    {
      ...menu,
      name: `${name} heights`,
      help: "One value for all heights, or one at each of several.",
      medium: "atmosphere",
      read,
    },
    ...ofNodes,
  ];
}

const SEVERAL: Parameter["options"] & object = [2, 3, 4].map((count) => [count, `${count} heights`]);

/** `uniform` is the controls of a uniform field's strength and angles. */
export function fieldNodes(uniform: Parameter[]): Parameter[] {
  return nodeControls(FIELD_NODES, "Field", uniform, {
    key: "field-heights",
    options: [[0, "Uniform"], ...SEVERAL],
    write(figure, count) {
      const { problem } = figure;
      const source = getPath(problem, FIELD_NODES) ? `${FIELD_NODES}.0` : "medium.field";
      const parts = ["gauss", "inclination", "azimuth"].map((part) => [part, numberAt(problem, `${source}.${part}`)]);
      const field = Object.fromEntries(parts);
      const spread = respaced(problem, FIELD_NODES, Number(count), field);
      return { ...figure, problem: setPath(spread, "medium.field", count ? undefined : field) };
    },
  });
}

// biome-ignore format: one control to a row or two reads as a table
export const VELOCITY_NODES: Parameter[] = nodeControls(VELOCITY, "Flow",
  [{ key: "velocity", name: "Velocity", symbol: "v", unit: "km/s", help: "Upward.", slider: { min: -20, max: 20, step: 0.1 } }],
  { key: "flow-heights", options: [[0, "No flow"], [1, "Uniform"], ...SEVERAL],
    write: (figure, count) => ({ ...figure, problem: respaced(figure.problem, VELOCITY, Number(count), { velocity: 0 }) }) },
);
