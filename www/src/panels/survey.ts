// What the disc and the spectrograph share: many solves of the first curve, with other fields and lines of sight.

import type { Task } from "../figure/schedule";
import { solving } from "../figure/session";
import type { ProblemInput, Ray } from "../generated/types";
import { getPath, setPath } from "../model/paths";

/** A picture has no use for these. */
const EXTRAS = ["depthAt", "contributions", "table", "responses", "responseMaps", "responseHeights"]
  .map((key) => `output.${key}`)
  .concat("numerics.estimateError");
const UNIT = "output.instrument.unit";

/** The solve of a problem's profiles on these rays, all in one unit. */
export function survey(slot: string, problem: ProblemInput, rays: Ray[]): Task {
  // Each ray's own peak or continuum as the unit would hide the limb darkening.
  const dropped = getPath(problem, UNIT) === "disc-centre" ? EXTRAS : [...EXTRAS, UNIT, "output.instrument.scale"];
  const plain = dropped.reduce((rest, key) => setPath(rest, key, undefined), problem);
  return { slot, job: solving({ problem: setPath(plain, "output.rays", rays) }) };
}
