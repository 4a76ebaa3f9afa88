import type { ExhibitName } from "../figures/recipe";
import type { Exhibit } from "./exhibit";
import { sky } from "./sky";
import { sourceBands } from "./source-bands";
import { coarseCircular, coarseLinear, depthScales, orders, ordersInField } from "./study";

export const EXHIBITS: Record<ExhibitName, Exhibit> = {
  sky,
  "source-bands": sourceBands,
  "depth-scales": depthScales,
  orders,
  "orders-in-field": ordersInField,
  "coarse-linear": coarseLinear,
  "coarse-circular": coarseCircular,
};
