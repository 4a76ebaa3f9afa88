// The part of `make bench` that times step one in FAL-C, on one thread, against Lightweaver's M.

import { buildNative } from "./builds.mjs";
import { errors, heading, median, ratios, round, row, share, target } from "./numbers.mjs";
import { timeMultilevelPeer } from "./peer.mjs";

const METALS = { "ca-i-4227": "ca-i", "ca-ii-k": "ca-ii", "mg-ii-k": "mg-ii", "na-i-d2": "na-i", "sr-i-4607": "sr-i" };

const fromModel = (line, temperatureChange = []) => ({ medium: { kind: "atmosphere", line, temperatureChange } });
const cold = (line, options) => ({ problems: Array(8).fill(fromModel(line)), ...options });
/** A handle in the chromosphere, which rises by 100 K at each move. */
function dragged(line, options) {
  const handles = (k) => [600, 1200, 1800].map((height) => ({ height, kelvin: height === 1200 ? 100 * k : 0 }));
  return { problems: Array.from({ length: 12 }, (_, k) => fromModel(line, handles(k))), warm: true, ...options };
}

/** `chromium` is the engine with one thread. */
export async function reportStepOne(platforms, chromium) {
  const time = (engine, job) => platforms.timeAlone(engine, job);
  const native = { executable: buildNative(".", "step_one"), threads: 1 };
  const peer = timeMultilevelPeer();
  const milliseconds = ({ seconds }) => round(1000 * median(seconds));

  console.log();
  heading("step one", "M, ms", "native", "Chromium", "a handle moves", "with step two", "MB", "error in I");
  for (const [line, metal] of Object.entries(METALS)) {
    const runs = [
      ["native", 1 / 10, await time(native, cold(line, { depths: 1 }))],
      ["Chromium", 1 / 4, await time(chromium, cold(line, { depths: 1 }))],
      ["a handle moves", 1 / 12, await time(chromium, dragged(line, { depths: 1 }))],
    ];
    const cells = runs.map(([where, most, run]) => {
      const ratio = median(run.seconds) / peer(metal);
      target(`Step one of ${line} (${where}), time over the peer's`, ratio, { most });
      target(`Step one of ${line} (${where}), converged`, Number(run.result.converged), { least: 1 });
      return `${milliseconds(run)} ms, ${share(ratio)} M`;
    });
    const megabytes = Math.max(...runs.map(([, , run]) => run.bytes / 1e6));
    target(`Step one of ${line}, MB`, megabytes, { most: 300 });

    const job = dragged(line);
    const whole = await time(chromium, job);
    const output = { wavelengths: whole.result.wavelengths };
    const fine = await time(chromium, {
      problems: [{ ...job.problems.at(-1), numerics: { accuracy: "fine" }, output }],
    });
    const error = `${round(100 * errors(whole.result, fine.result)[0])}%`;
    row(line, round(1000 * peer(metal)), ...cells, `${milliseconds(whole)} ms`, round(megabytes), error);
  }

  const crews = { few: [{ ...native, depths: 1 }], many: [{ ...native, depths: 10 }] };
  const { few, many } = await platforms.time(crews, cold("ca-ii-k"));
  const [slower, larger] = [median(ratios(many, few)), many.bytes / few.bytes];
  console.log(
    `\n- Step one of ca-ii-k natively: ${many.result.height.length} depths take ${slower.toFixed(1)} times the time ` +
      `of ${few.result.height.length}, and ${larger.toFixed(1)} times the memory.`,
  );
  target("Step one on ten times the depths, growth in time", slower, { most: 12 });
  target("Step one on ten times the depths, growth in memory", larger, { most: 12 });
}
