import { GALLERY } from "./gallery";
import { LESSONS } from "./lessons";
import type { Recipes } from "./recipe";
import { DANNA } from "./study";

export const RECIPES: Recipes = { ...LESSONS, ...GALLERY, ...DANNA };
