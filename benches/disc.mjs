// The part of `make bench` that moves the disc's wavelength slider once a frame, in an embed with one thread.

import { serve } from "../pkg-config/serve.mjs";
import { launchChromium } from "../tests/browser/browsers.mjs";
import { heading, median, round, row, target } from "./numbers.mjs";

const FRAMES = 180;
const DIPOLE = { medium: { field: { gauss: 25, inclination: 20, azimuth: 10 } } };
const FIGURES = {
  "no field": { panels: "disc" },
  "a dipole": { panels: "disc", problem: DIPOLE },
  "a dipole, a filter, the profiles and a slit": {
    panels: "disc i q u v spectrograph-limb",
    problem: DIPOLE,
    view: { filter: 30 },
  },
};

/** This runs in the page. A frame counts only if the disc in it has the slider's wavelength. */
async function slide(figure, frames) {
  const slider = figure.shadowRoot.querySelector("[type=range]");
  const disc = figure.shadowRoot.querySelector("stokes-picture");
  const middle = (Number(slider.min) + Number(slider.max)) / 2;
  const times = [];
  for (let frame = 0; frame <= frames; frame++) {
    const before = disc.scene;
    slider.valueAsNumber = middle + slider.step * (Math.abs((frame % 80) - 40) - 20);
    slider.dispatchEvent(new Event("input"));
    times.push(await new Promise(requestAnimationFrame));
    if (disc.scene === before) throw new Error("The disc did not follow its slider.");
  }
  return times.slice(1).map((time, frame) => time - times[frame]);
}

export async function reportDisc() {
  const [server, browser] = await Promise.all([serve("www/dist"), launchChromium()]);
  console.log();
  heading("the disc in Ca I 4227", "first picture, s", "frames a second", "median frame, ms", "slowest frame, ms");
  for (const [name, attributes] of Object.entries(FIGURES)) {
    const page = await browser.newPage({ viewport: { width: 1200, height: 1000 } });
    const texts = Object.entries(attributes).map(([key, value]) => [key, value.trim?.() ?? JSON.stringify(value)]);
    const fragment = new URLSearchParams([["v", "1"], ["preset", "disc"], ["controls", "view.at"], ...texts]);
    await page.goto(`${server.url}embed.html#${fragment}`);
    const figure = page.locator("stokes-lab[data-state=solved]");
    await figure.waitFor();
    const [ready, threads] = await figure.evaluate((element) => [performance.now(), element.result.threads]);
    const frames = await figure.evaluate(slide, FRAMES);
    const rate = (1000 * FRAMES) / frames.reduce((sum, time) => sum + time);
    row(name, round(ready / 1000), round(rate), round(median(frames)), round(Math.max(...frames)));
    target(`The disc with ${name}, threads`, threads, { most: 1 });
    target(`The disc with ${name}, frames a second`, rate, { least: 30 });
    await page.close();
  }
  await browser.close().then(server.close);
}
