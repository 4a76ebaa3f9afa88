import { GALLERY } from "./gallery";
import { LESSONS } from "./lessons";
import type { Recipes } from "./recipe";

export const RECIPES: Recipes = { ...LESSONS, ...GALLERY };
