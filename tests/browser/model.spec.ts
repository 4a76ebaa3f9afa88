// The page's readers and tables, which need no browser.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { limits } from "../../www/src/generated/constants";
import { readControls, readFigure, writeFigure } from "../../www/src/model/attributes";
import { MAX_J, problemsOf } from "../../www/src/model/edit";
import { PANEL_NAMES } from "../../www/src/model/figure";
import { labelsOf } from "../../www/src/model/labels";
import { laterParameters } from "../../www/src/model/later-parameters";
import { readFragment, writeFragment } from "../../www/src/model/link";
import { editableNumber } from "../../www/src/model/numbers";
import { inProblem, trackOf } from "../../www/src/model/parameter";
import { LATER_KEY, PARAMETERS } from "../../www/src/model/parameters";
import { PRESETS } from "../../www/src/model/presets";
import { readNumber } from "../../www/src/model/typed-number";
import { ROOT } from "./fixtures";

test("numbers are read as people type them", () => {
  const parseNumber = (text: string) => readNumber(text, ".").value;
  for (const text of ["1e-3", "0,001", "10^-3", "1e−3", " .001 ", "10⁻³", "1×10^-3", "1.0D-03", "10**(-3)"]) {
    expect(parseNumber(text), text).toBe(0.001);
  }
  expect(["−30", "–2,5", "-10^2", "2x10^9"].map(parseNumber)).toEqual([-30, -2.5, -100, 2e9]);
  for (const text of ["", "-", "1,000.5", "1e", "0x10", "1e999", "2^3", "Infinity"])
    expect(parseNumber(text), text).toBeUndefined();
  for (const value of [0, -0.1, 1e-7, 1 / 3, 2e9]) expect(parseNumber(editableNumber(value))).toBe(value);
});

test("a separator of thousands is never taken for a decimal mark", () => {
  for (const mark of ".,") {
    expect(readNumber("10,000", mark).complaint).toBe("“10,000” is ambiguous. Write 10000 or 10.");
    expect(readNumber("-1,500", mark).complaint).toBe("“-1,500” is ambiguous. Write -1500 or -1.5.");
    for (const text of ["1,000,000", "1.000.000", "1.000,5"])
      expect(readNumber(text, mark).complaint).toMatch(/thousands/);
    for (const text of ["1 5", "10 00", "1 0000"]) expect(readNumber(text, mark).value, text).toBeUndefined();
    const clear = [
      "10 000",
      "1\u202f000\u202f000",
      "0,125",
      "1,5",
      "1,2345",
      "1234,567",
      "1.334",
      "1,500e3",
      "0.000 1",
    ];
    expect(clear.map((text) => readNumber(text, mark).value)).toEqual([
      1e4, 1e6, 0.125, 1.5, 1.2345, 1234.567, 1.334, 1500, 1e-4,
    ]);
  }
  expect(readNumber("1.500", ".").value).toBe(1.5);
  expect(readNumber("1.500", ",").complaint).toMatch(/Write 1500 or 1.5/);
  expect(readControls("medium.thickness:1:10,000").complaints).toEqual([expect.stringContaining("ambiguous")]);
});

test("every slider stays within the engine's limits, and holds still at each stop", () => {
  expect([limits["transition.lowerJ"].max, limits["transition.upperJ"].max]).toEqual([MAX_J, MAX_J]);
  for (const { key, slider } of PARAMETERS) {
    if (!slider) continue;
    const { min, max, step, value, position } = trackOf(slider);
    const limit = limits[key.replace(/\.\d\./, ".") as keyof typeof limits];
    if (inProblem(key)) expect([value(min) >= limit.min, value(max) <= limit.max], key).toEqual([true, true]);
    for (let stop = min; stop <= max; stop += step)
      if (position(value(stop)) !== stop) throw new Error(`${key} jumps at ${stop}`);
  }
});

test("an embed can tell from its key alone whether a control has to be fetched", () => {
  const keysOf = (parameters: typeof PARAMETERS): string[] => parameters.map(({ key }) => key);
  const later = keysOf(Object.values(laterParameters).flat());
  expect(keysOf(PARAMETERS).filter((key) => LATER_KEY.test(key))).toEqual(later);
});

test("a figure survives its link", () => {
  const curves = [{ label: "a&b=c #1 + 100% Γ\n" }, { set: { "medium.field": null } }];
  for (const preset of PRESETS.keys()) {
    const { figure } = readFigure({ preset, curves, view: { at: 2 } });
    expect(readFigure(readFragment(writeFragment(writeFigure(figure))).attributes)).toEqual({ figure, complaints: [] });
  }
});

test("an atom and a change of temperature are laid over a preset whole", () => {
  const atom = { collisions: Array.from({ length: 120 }, (_, lower) => ({ lower })), lines: [] };
  const medium = { atom, temperatureChange: [{ height: 0, kelvin: 5 }] };
  expect(readFigure({ preset: "chromosphere", problem: { medium } }).figure.problem.medium).toMatchObject(medium);
});

test("odd links are read without harm", () => {
  const odd = [
    { preset: "constructor" },
    { preset: "hanle-slab", problem: '{"__proto__": {"polluted": 1}}' },
    { curves: '[{"set": {"__proto__.polluted": 1, "output.rays.4000000000.mu": 1}}, {}]' },
    { problem: `${"[".repeat(5000)}${"]".repeat(5000)}` },
    { view: '{"toString": 1}' },
    { preset: "chromosphere", curves: [{}, { set: { "medium.temperatureChange": [null, 3], "medium.atom": 7 } }] },
    { preset: "h-alpha", curves: [{}, { set: { "medium.atom": { lines: [null] }, "medium.line": "constructor" } }] },
  ];
  const complaints = odd.map((attributes) => {
    const { figure, complaints } = readFigure(attributes);
    expect(labelsOf(figure)).toHaveLength(problemsOf(figure).length);
    return complaints.length;
  });
  expect(complaints).toEqual([1, 0, 0, 1, 1, 0, 0]);
  expect(Reflect.get({}, "polluted")).toBeUndefined();
  expect(readControls("medium.epsilon:0:1 nothing output.rays[0].mu").complaints).toHaveLength(2);
});

test("the manual names every panel and preset", () => {
  const manual = readFileSync(join(ROOT, "docs/embedding.md"), "utf8");
  expect([...PANEL_NAMES, ...PRESETS.keys()].filter((name) => !manual.includes(`\`${name}\``))).toEqual([]);
});
