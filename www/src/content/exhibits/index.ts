import type { ExhibitName } from "../figures/recipe";
import type { Exhibit } from "./exhibit";
import { sky } from "./sky";
import { sourceBands } from "./source-bands";

export const EXHIBITS: Record<ExhibitName, Exhibit> = { sky, "source-bands": sourceBands };
