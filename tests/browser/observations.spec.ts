// Opening observations: telling them from other files, and the dialog with what they leave open.

import {
  control,
  downloaded,
  expect,
  expectAccessible,
  openCalculator,
  pick,
  plotOf,
  problemInAddress,
  solved,
  test,
} from "./fixtures";
import { button, drop, fitsFile, GUESS, hazelFiles, observe, PROMINENCE, pointsIn } from "./observations";

test("a FITS file shows its guesses, takes answers and another HDU, and brings its own model", async ({
  page,
  site,
}) => {
  const points = pointsIn(await observe(PROMINENCE));
  const [wavelengths, ...stokes] = [0, 1, 2, 3, 4].map((column) => points.map((point) => point[column]));
  const reversed = stokes.map((row, place) => (place ? row.map((value) => -value) : row));
  const calculator = await openCalculator(page, site);
  await drop(page, { "<b>two.fits": fitsFile([[wavelengths], reversed, stokes]) });
  const dialog = calculator.getByRole("dialog", { name: "“<b>two.fits”" });
  await expect(dialog.getByRole("combobox", { name: "Compare with" })).toHaveValue("He I 10830 in a cloud");
  await expect(control(dialog, "reading.scale").locator(".help")).toContainText("air");
  await expectAccessible(page);

  const answers = { hdu: { index: 2 }, scale: "In vacuum", q: "Q, times 100", u: "U, in the unit of I" };
  for (const [key, option] of Object.entries(answers))
    await control(dialog, `reading.${key}`).getByRole("combobox").selectOption(option);
  await expect(dialog.locator(".axis-label").first()).toHaveText("Observed wavelength in vacuum (Å)");
  await button(dialog, "Confirm").click();
  await expect(calculator.getByText("Observation", { exact: true })).toBeVisible();
  await solved(calculator);
  expect(await problemInAddress(page)).toMatchObject({
    medium: { kind: "cloud" },
    output: { instrument: { unit: "peak" } },
  });
  const peak = Math.max(...stokes[0]);
  const expectPoints = async (panel: string, values: number[], factor: number): Promise<void> =>
    expect((await plotOf(calculator, panel)).series[0].y).toEqual(
      values.map((value) => expect.closeTo((factor * value) / peak, 3)),
    );
  await expectPoints("q", stokes[1], 1);
  await expectPoints("u", stokes[2], 100);
  // The axis is in air, where these wavelengths are 2.97 Å shorter.
  expect((await plotOf(calculator, "i")).series[0].x[0]).toBeCloseTo(wavelengths[0] - 2.966, 2);

  await calculator.getByText("Display", { exact: true }).click();
  await control(calculator, "output.positiveQ").getByRole("combobox").selectOption("Radial");
  await solved(calculator);
  await expectPoints("u", stokes[2], -100);
  await button(calculator, "Close observation").click();
  await expect(calculator.locator(".observation-bar, .fit")).toHaveCount(0);
});

test("Hazel's two files open together, or in either order", async ({ page, site }) => {
  const [profiles, wavelengths] = Object.entries(hazelFiles(pointsIn(await observe(PROMINENCE)), 2e-4));
  const calculator = await openCalculator(page, site, { problem: GUESS, panels: "i" });
  const dialog = calculator.getByRole("dialog");
  const expectRead = async (): Promise<void> => {
    await expect(dialog).toContainText("Hazel2's profiles, with 80 points");
    await button(dialog, "Cancel").click();
  };
  await drop(page, Object.fromEntries([profiles, wavelengths]));
  await expectRead();

  await pick(calculator, ...wavelengths);
  await expect(calculator.getByText("Now open the profiles")).toBeVisible();
  await pick(calculator, ...profiles);
  await expectRead();

  await pick(calculator, ...profiles);
  await expect(button(dialog, "Confirm")).toBeDisabled();
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    button(dialog, "Choose the wavelength file…").click(),
  ]);
  await chooser.setFiles({ name: wavelengths[0], buffer: Buffer.from(wavelengths[1]), mimeType: "text/plain" });
  await expectRead();
  expect(await problemInAddress(page)).toEqual(GUESS);
});

test("an export opens again; a damaged file loses nothing; a doubtful one is the user's to name", async ({
  page,
  site,
}) => {
  const calculator = await openCalculator(page, site, { problem: { medium: { thickness: 10 } }, panels: "q" });
  await button(calculator, "Export").click();
  await pick(calculator, "ours.csv", await downloaded(page, button(calculator, "Profiles as CSV with comments")));
  await button(calculator, "Confirm").click();
  await expect(calculator.getByText("Simulated observation", { exact: true })).toBeVisible();
  await solved(calculator);
  const [points, model] = (await plotOf(calculator, "q")).series;
  expect(points.y).toEqual(model.y.map((value) => expect.closeTo(value, 2)));

  const address = page.url();
  await pick(calculator, "cut.fits", fitsFile([[Array(900).fill(1)]]).subarray(0, 4000));
  await expect(calculator.locator(".error")).toContainText(/“cut.fits” was not opened: .*(cut short|ends)/);
  await pick(calculator, "odd.txt", "# a dense filament\n10830.1 0.9\n10830.2 0.7\n10830.3 0.8\n10830.4 1\n");
  await button(calculator, "Open it as an observation").click();
  await expect(calculator.getByRole("combobox", { name: "Column 2" })).toHaveValue("i");
  await page.keyboard.press("Escape");
  expect(page.url()).toBe(address);
});
