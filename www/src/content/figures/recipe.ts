// A recipe: the inputs of one figure. They are the properties of a <stokes-lab>, and hold no results.

import type { Figure } from "../../model/figure";

export type ExhibitName =
  "sky" | "source-bands" | "depth-scales" | "orders" | "orders-in-field" | "coarse-linear" | "coarse-circular";

export interface Recipe extends Pick<Figure, "problem" | "panels">, Partial<Omit<Figure, "problem" | "panels">> {
  controls?: string;
  /** Set for a heavy figure, which waits for the reader to press Run. */
  manual?: boolean;
  /** Matches a warning that the page's text gives, and that the figure then need not repeat. */
  explained?: RegExp;
  /** Drawn in place of `panels`, which then serve the link to the calculator. */
  exhibit?: ExhibitName;
}

/** By the id of each one's <figure>. */
export type Recipes = Record<string, Recipe>;
