// Lightweaver, whose times are the yardstick of `make bench`.

import { spawn, spawnSync } from "node:child_process";
import { createInterface } from "node:readline";
import { output } from "./builds.mjs";

/** A Python that has the peer. It goes under target/ unless the system's has it. */
function pythonWithPeer() {
  const has = (python) =>
    spawnSync(python, ["-c", "import lightweaver as l; assert l.__version__ == '0.17.0'"]).status === 0;
  const python = has("python3") ? "python3" : "target/peer/bin/python";
  if (!has(python)) {
    console.error("Installing Lightweaver 0.17.0 into target/peer");
    output("python3", ["-m", "venv", "target/peer"]);
    output(python, ["-m", "pip", "install", "lightweaver==0.17.0"]);
  }
  return python;
}

/** The peer for a two-level line, which waits for its turns: "prd", "crd" or "stokes". `times` has all that it gave. */
export function openPeer() {
  const script = ["-W", "ignore", "benches/lightweaver_peer.py"];
  const child = spawn(pythonWithPeer(), script, { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const times = { prd: [], crd: [], stokes: [] };
  const turn = (kind) => async () => {
    child.stdin.write(`${kind}\n`);
    const { done, value } = await lines.next();
    if (done) throw new Error("Lightweaver stopped");
    times[kind].push(Number(value));
    return Number(value);
  };
  return { prd: turn("prd"), crd: turn("crd"), stokes: turn("stokes"), times, close: () => child.stdin.end() };
}

/** Gives its time for hydrogen and then one metal, by the name of that atom's file. It is the best of three. */
export function timeMultilevelPeer() {
  const python = pythonWithPeer();
  const runs = [0, 1, 2].map(() => JSON.parse(output(python, ["-W", "ignore", "benches/lightweaver_multilevel.py"])));
  return (metal) => Math.min(...runs.map((run) => run.h + run[metal]));
}
