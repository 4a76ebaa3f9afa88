import { GALLERY } from "./gallery";
import { LESSONS } from "./lessons";
import { SUN_LESSONS } from "./lessons-sun";
import type { Recipes } from "./recipe";
import { DANNA } from "./study";

export const RECIPES: Recipes = { ...LESSONS, ...SUN_LESSONS, ...GALLERY, ...DANNA };
