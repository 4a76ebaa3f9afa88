// Small files for the tests: a rough solar atmosphere in two dialects, and a model atom.

import type { ModelAtom } from "../../www/src/generated/types";

/** Height in km, temperature in K, and electrons and hydrogen per cm³. */
const ROWS = [
  [1800, 7400, 5e10, 2e11],
  [1400, 6700, 9e10, 2e12],
  [1000, 5900, 1.5e11, 3e13],
  [550, 4500, 2e11, 1.6e15],
  [250, 4900, 2.5e12, 2.3e16],
  [100, 5400, 1e13, 6.5e16],
  [0, 6500, 8e13, 1.2e17],
  [-100, 9300, 3.5e15, 1.3e17],
];

export const COLUMNS = ["height_km,temperature_K,electron_density_cm3,hydrogen_density_cm3", ...ROWS, ""].join("\n");

/** A MULTI model on a scale of column mass, which has no heights. */
export const MULTI = [
  "* Eight depths",
  "Rough Sun",
  "Mass scale",
  "4.44",
  ROWS.length,
  ...[-5.1, -4.4, -3.3, -1.7, -0.4, 0.25, 0.64, 0.88].map((mass, row) => `${mass} ${ROWS[row][1]} ${ROWS[row][2]} 0 2`),
  "",
].join("\n");

const LINE = {
  prd: false,
  elastic: [{ c: 1e-9, T: 0.3, nH1: 1, ne: 0 }],
  grid: [20, 3, 50] as [number, number, number],
};

/** A made-up doublet in LTE, at 5000 Å and 4000 Å. */
export const ATOM: ModelAtom = {
  element: "Fe",
  mass_amu: 56,
  abundance: 4,
  lte: true,
  levels: [
    { E: 0, g: 2, stage: 0, label: "<b>ground</b>", L: 0, S: 0.5, J: 0.5 },
    { E: 20000, g: 2, stage: 0, label: "low", L: 1, S: 0.5, J: 0.5 },
    { E: 25000, g: 4, stage: 0, label: "high", L: 1, S: 0.5, J: 1.5 },
  ],
  lines: [
    { ...LINE, lower: 0, upper: 1, A: 1e8, gamma: 1e8 },
    { ...LINE, lower: 0, upper: 2, A: 1e8, gamma: 1e8, elastic: [{ ...LINE.elastic[0], scale: [1] }] },
  ],
  continua: [],
  temperatures: [],
  collisions: [],
};
