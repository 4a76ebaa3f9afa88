// Lightweaver, whose times are the yardstick of `make bench`.

import { spawnSync } from "node:child_process";
import { output } from "./builds.mjs";

/** Three runs of a script, as the least that `pick` finds in them. The peer goes under target/ unless Python has it. */
function bestOf(script) {
  const has = (python) =>
    spawnSync(python, ["-c", "import lightweaver as l; assert l.__version__ == '0.17.0'"]).status === 0;
  const python = has("python3") ? "python3" : "target/peer/bin/python";
  if (!has(python)) {
    console.error("Installing Lightweaver 0.17.0 into target/peer");
    output("python3", ["-m", "venv", "target/peer"]);
    output(python, ["-m", "pip", "install", "lightweaver==0.17.0"]);
  }
  const runs = [0, 1, 2].map(() => JSON.parse(output(python, ["-W", "ignore", script])));
  return (pick) => Math.min(...runs.map(pick));
}

/** The peer's times for a two-level line. */
export function timePeer() {
  const best = bestOf("benches/lightweaver_peer.py");
  return {
    prd: best((run) => run.prd_angle_averaged["ng_1e-06"].cpu_seconds),
    crd: best((run) => run.crd["ng_1e-06"].cpu_seconds),
    stokes: best((run) => run.formal_solution_ns_per_point.full_stokes_delo_bezier3),
  };
}

/** Gives its time for hydrogen and then one metal, by the name of that atom's file. */
export function timeMultilevelPeer() {
  const best = bestOf("benches/lightweaver_multilevel.py");
  return (metal) => best((run) => run.h + run[metal]);
}
