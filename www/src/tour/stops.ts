// The inputs of the tour's figures, by the id of each one's <figure>. The panels are for the link to the calculator.

import type { Recipe } from "../content/figures/recipe";
import type { AtmosphereField, ProblemInput } from "../generated/types";

/** The angles between the Sun and the patches of sky, in degrees. */
export const SKY_ANGLES = Array.from({ length: 19 }, (_, index) => 5 * index);

/** Air scatters like a thin slab of classical dipoles. */
const SKY: ProblemInput = {
  medium: { thickness: 1e-6, epsilon: 0, planck: 0, illumination: { sides: "bottom", mu: 1 } },
  scattering: { redistribution: "complete" },
  output: {
    rays: SKY_ANGLES.map((angle) => ({ mu: Number(Math.cos((angle * Math.PI) / 180).toFixed(6)) })),
    frequencies: [0],
  },
};

function strontium(field: Partial<AtmosphereField>, mu = 0.2): ProblemInput {
  return {
    medium: { kind: "atmosphere", line: "sr-i-4607", field },
    scattering: { redistribution: "complete", magnetic: "hanle" },
    output: { rays: [{ mu }] },
  };
}

export const STOPS = {
  sunglasses: { problem: SKY, panels: ["centre-to-limb"], view: { filter: 0 } },
  filter: { problem: strontium({ gauss: 0 }), panels: ["disc"], view: { filter: 0 } },
  colours: { problem: strontium({ gauss: 0 }), panels: ["disc", "i", "q"], view: { at: -0.15, axis: "linear" } },
  atom: { problem: strontium({ gauss: 0, inclination: 90 }, 0.1), panels: ["atom"] },
  magnet: { problem: strontium({ gauss: 0 }), panels: ["disc"] },
  tangle: { problem: strontium({ gauss: 0, turbulent: true }), panels: ["disc"] },
} satisfies Record<string, Recipe>;

export type StopName = keyof typeof STOPS;
