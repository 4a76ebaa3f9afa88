// The lessons and the gallery: puts a live figure into each <figure>, by its id.

import "katex/dist/katex.min.css";
import "../panels/at-once";
import { siteReady } from "../site/site";
import "./content.css";
import { StokesLab } from "../elements/stokes-lab";
import { ExhibitElement } from "./exhibit-element";
import { EXHIBITS } from "./exhibits";
import { RECIPES } from "./figures";
import type { Recipe } from "./figures/recipe";

function create({ exhibit, ...attributes }: Recipe): StokesLab {
  const element = exhibit ? new ExhibitElement(EXHIBITS[exhibit]) : new StokesLab();
  return Object.assign(element, attributes, { calculator: "../" });
}

await siteReady;
for (const figure of document.querySelectorAll("figure")) {
  const recipe = RECIPES[figure.id];
  if (!recipe) throw new Error(`There is no recipe for the figure “${figure.id}”.`);
  figure.prepend(create(recipe));
}
