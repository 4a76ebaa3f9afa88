// The panels of response functions, and what each needs solved. Both are for the first curve.

import { type Needs, solving } from "../../figure/session";
import { firstProblem } from "../../model/edit";
import { type Figure, isAtmosphere } from "../../model/figure";
import { respondingKey } from "../../model/parameters";
import { setPath } from "../../model/paths";
import { onDemand } from "../on-demand";
import type { Panel } from "../panel";

/** The slot is named after the key of `output` that asks. */
function asking(figure: Figure, slot: "responses" | "responseMaps", what: string): Needs {
  const problem = setPath(firstProblem(figure), `output.${slot}`, [what]);
  return { curves: "profiles", tasks: [{ slot, job: solving({ problem }) }] };
}

export const responsePanel: Panel = onDemand(
  (figure) => asking(figure, "responses", respondingKey(figure)),
  (draw, context) => draw.response(context),
);

export const responseMapPanel: Panel = onDemand(
  (figure) => (isAtmosphere(figure.problem) ? asking(figure, "responseMaps", figure.view.quantity ?? "gauss") : {}),
  (draw, context) => draw.responseMap(context),
);
