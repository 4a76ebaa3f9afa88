// Lightweaver, whose times are the yardstick of `make bench`.

import { spawnSync } from "node:child_process";
import { output } from "./builds.mjs";

/** The peer's times: the best of three runs. It is installed under target/ unless Python has it. */
export function timePeer() {
  const has = (python) =>
    spawnSync(python, ["-c", "import lightweaver as l; assert l.__version__ == '0.17.0'"]).status === 0;
  const python = has("python3") ? "python3" : "target/peer/bin/python";
  if (!has(python)) {
    console.error("Installing Lightweaver 0.17.0 into target/peer");
    output("python3", ["-m", "venv", "target/peer"]);
    output(python, ["-m", "pip", "install", "lightweaver==0.17.0"]);
  }
  const runs = [0, 1, 2].map(() => JSON.parse(output(python, ["benches/lightweaver_peer.py"])));
  const best = (pick) => Math.min(...runs.map(pick));
  return {
    prd: best((run) => run.prd_angle_averaged["ng_1e-06"].cpu_seconds),
    crd: best((run) => run.crd["ng_1e-06"].cpu_seconds),
    stokes: best((run) => run.formal_solution_ns_per_point.full_stokes_delo_bezier3),
  };
}
