// Files in and out: problems, atmosphere tables and exports.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { pythonTool } from "./browsers.mjs";
import {
  COMMAND,
  control,
  downloaded,
  expect,
  expectSameProfiles,
  openCalculator,
  pick,
  plotOf,
  problemInAddress,
  solved,
  test,
  WARM,
} from "./fixtures";

const QUICK_SUN = { medium: { kind: "atmosphere", line: "sr-i-4607" }, numerics: { accuracy: "draft" } };

test("a saved problem opens again, also with a BOM, CRLF or UTF-16", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { problem: { medium: { thickness: 77 } } });
  const text = String(await downloaded(page, calculator.getByRole("button", { name: "Save" })));
  const windows = `\ufeff${text.replaceAll("\n", "\r\n")}`;
  const thickness = control(calculator, "medium.thickness").getByRole("textbox");
  for (const bytes of [Buffer.from(text), Buffer.from(windows), Buffer.from(windows, "utf16le")]) {
    await calculator.getByRole("button", { name: "Reset" }).click();
    await expect(thickness).toHaveValue("100");
    await pick(calculator, "problem.json", bytes);
    await expect(thickness).toHaveValue("77");
  }
});

test("a bad file says what is wrong, changes nothing, and its name stays text", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { problem: { medium: { thickness: 77 } } });
  await pick(calculator, "<img src=x>.json", Buffer.from('{"medium": {"thicknes": 1}}'));
  await expect(calculator.locator(".error")).toContainText(/“<img src=x>.json” was not opened: .*thickness/);
  await expect(calculator.locator("img")).toHaveCount(0);
  expect(await problemInAddress(page)).toEqual({ medium: { thickness: 77 } });
});

test("the template, whether picked, pasted or dropped, gives the built-in result", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, { problem: QUICK_SUN, panels: "i height" });
  const builtIn = await solved(calculator);
  await expect(calculator.getByText(/Fontenla.*Lightweaver.*approximate/s)).toBeVisible();
  await calculator.getByText("Use your own atmosphere").click();
  const template = await downloaded(page, calculator.getByRole("button", { name: "Template" }));

  const paste = async (text: string): Promise<void> => {
    await calculator.getByRole("textbox", { name: "Atmosphere table" }).fill(text);
    await calculator.getByRole("button", { name: "Read table" }).click();
  };
  const drop = (): Promise<void> =>
    page.evaluate((text) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], "mine.csv"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, String(template));
  for (const bring of [() => pick(calculator, "mine.csv", template), () => paste(String(template)), drop]) {
    await bring();
    await expect(calculator.getByText("Read 82 rows.")).toBeVisible();
    expectSameProfiles(await solved(calculator), builtIn, WARM);
    expect((await plotOf(calculator, "atmosphere")).series[0].y).toHaveLength(82);
    await calculator.getByRole("button", { name: "Back to FAL-C" }).click();
  }

  const broken = String(template).replace(/\n(\d[^,]*),[^,]*,/, "\n$1,warm,");
  await paste(broken);
  await expect(calculator.locator(".error")).toContainText(/line \d+/i);
  await expect(calculator.getByRole("textbox", { name: "Atmosphere table" })).toHaveValue(broken);
});

test("an atmosphere has labelled air or vacuum wavelengths, and formation heights", async ({ page, site }) => {
  const calculator = await openCalculator(page, site, {
    problem: { numerics: { accuracy: "draft" } },
    panels: "i height",
  });
  await control(calculator, "medium.kind").getByRole("combobox").selectOption("Model atmosphere");
  const { wavelengths, airWavelengths, rays } = await solved(calculator);
  expect(await plotOf(calculator, "height")).toMatchObject({
    x: { label: "Wavelength in air (Å)" },
    series: [{ x: airWavelengths, y: rays[0].formationHeight }],
  });
  await calculator.getByText("Display", { exact: true }).click();
  await control(calculator, "view.wavelengths").getByRole("combobox").selectOption("In vacuum");
  expect(await plotOf(calculator, "i")).toMatchObject({
    x: { label: "Wavelength in vacuum (Å)" },
    series: [{ x: wavelengths }],
  });
});

test("exports hold the problem and the conventions, and a label stays text in each", async ({ page, site }) => {
  const label = '=1+1,@SUM(A1);-2\n+3 "<script>alert(1)</script>';
  const problem = { medium: { thickness: 10 }, output: { frequencies: [-2, -1, 0] } };
  const calculator = await openCalculator(page, site, { problem, curves: [{ label }], panels: "i q" });
  const { rays } = await solved(calculator);
  const exported = async (name: string): Promise<Buffer> => {
    await calculator.getByRole("button", { name: "Export" }).click();
    return downloaded(page, calculator.getByRole("button", { name }));
  };
  await expect(calculator.locator(".legend span")).toHaveText(label);

  const [profiles, charts] = [
    String(await exported("Profiles as CSV with comments")),
    String(await exported("Charts as CSV with comments")),
  ];
  const formulas = (profiles + charts)
    .split(/[\n,;\t]/)
    .filter((cell) => /^"?[=+@-]/.test(cell) && Number.isNaN(Number(cell)));
  expect(formulas).toEqual([]);
  expect(profiles).toContain("Positive Q is parallel to the limb");
  expect(JSON.parse(profiles.match(/^# curve 1: (.*)$/m)?.[1] ?? "")).toEqual({ label, problem });
  const [head, ...rows] = profiles
    .trim()
    .split("\n")
    .filter((line) => !line.startsWith("#"));
  expect(head).toBe("curve,mu,azimuth,x,i,q,u,v");
  expect(rows.map((row) => Number(row.split(",")[5]))).toEqual(rays[0].q);
  expect(charts).toContain(`\n1,1,0,${rays[0].i[2]}\n`);

  const json = JSON.parse(String(await exported("Results as JSON")));
  expect(json).toMatchObject({
    conventions: { circular: /right-handed/ },
    curves: [{ label, problem, result: { rays: [{ q: rays[0].q }] } }],
  });

  const picture = await page.evaluate(
    (text) => {
      const svg = new DOMParser().parseFromString(text, "image/svg+xml");
      return { faults: svg.querySelectorAll("parsererror, script").length, text: svg.documentElement.textContent };
    },
    String(await exported("Charts as SVG")),
  );
  expect(picture).toEqual({ faults: 0, text: expect.stringContaining("<script>alert(1)</script>") });
  const png = await exported("Charts as PNG");
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual(["PNG", 3200, 1800]);
});

test("the plain CSV has the command's columns, and pandas and numpy read it", async ({ page, site }, info) => {
  const script = `import json, sys, numpy, pandas
table, array = pandas.read_csv(sys.argv[1]), numpy.genfromtxt(sys.argv[1], delimiter=",", names=True)
assert list(table) == list(array.dtype.names) and numpy.allclose(table.to_numpy(), array.tolist(), atol=0, equal_nan=True)
print(json.dumps({name: table[name].dropna().tolist() for name in table}))`;
  const read = (csv: Buffer): Record<string, number[]> => {
    writeFileSync(info.outputPath("table.csv"), csv);
    return JSON.parse(String(execFileSync(pythonTool("python"), ["-c", script, info.outputPath("table.csv")])));
  };
  const problem = { medium: { kind: "atmosphere", line: "sr-i-4607" }, numerics: { accuracy: "draft" } };
  const calculator = await openCalculator(page, site, { problem, panels: "i q" });
  const exported = async (name: string): Promise<Record<string, number[]>> => {
    await calculator.getByRole("button", { name: "Export" }).click();
    return read(await downloaded(page, calculator.getByRole("button", { name })));
  };
  const ours = await exported("Profiles as plain CSV");
  const theirs = read(execFileSync(COMMAND, ["solve", "-", "--format", "csv"], { input: JSON.stringify(problem) }));
  expect(Object.keys(ours)).toEqual([
    ...Object.keys(theirs),
    "curve",
    "air_wavelength_angstrom",
    "formation_height_km",
  ]);
  for (const [name, values] of Object.entries(theirs)) {
    const unit = Math.max(...values.map(Math.abs)) || 1;
    expect(
      ours[name].map((value) => value / unit),
      name,
    ).toEqual(values.map((value) => expect.closeTo(value / unit, 5)));
  }
  const charts = await exported("Charts as plain CSV");
  expect(charts.y.filter((_, row) => charts.chart[row] === 1)).toEqual(ours.I);
});
