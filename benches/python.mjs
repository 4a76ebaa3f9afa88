// What a call from Python adds to the solve inside it.

import { pythonTool } from "../tests/browser/browsers.mjs";
import { output } from "./builds.mjs";
import { heading, median, round, row, share, target } from "./numbers.mjs";

const inclined = { gauss: 20, inclination: 60, azimuth: 30 };
const evenly = (from, to, count) => Array.from({ length: count }, (_, n) => from + ((to - from) * n) / (count - 1));

const PROBLEMS = {
  "the default slab": {},
  "He I 10830, a cloud": { medium: { kind: "cloud", field: inclined } },
  "the same on 1,000 wavelengths": {
    medium: { kind: "cloud", field: inclined },
    output: { airWavelengths: evenly(10828, 10832, 1000) },
  },
  "Ca I 4227": { medium: { kind: "atmosphere", field: inclined } },
  "the same on 20 rays": {
    medium: { kind: "atmosphere", field: inclined },
    output: { rays: evenly(0.05, 1, 20).map((mu) => ({ mu })) },
  },
  "Ca II K from a plain model": { medium: { kind: "atmosphere", line: "ca-ii-k", temperatureChange: [] } },
};

export function reportPython() {
  console.log();
  heading("from Python", "solve, ms", "added, ms", "ratio");
  for (const [name, problem] of Object.entries(PROBLEMS)) {
    const input = JSON.stringify(problem);
    const calls = JSON.parse(output(pythonTool("python"), ["benches/python_calls.py"], { input }));
    const [solve, added] = [
      median(calls.map(({ solve }) => solve)),
      median(calls.map(({ whole, solve }) => whole - solve)),
    ];
    row(name, round(1000 * solve), round(1000 * added), share(added / solve));
    target(`Python, ${name}, milliseconds added`, 1000 * added, { most: 1 });
  }
}
