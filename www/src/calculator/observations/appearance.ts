// What a file is, as far as its first bytes tell. Only the engine's readers can be sure.

/** The bytes that show what kind of file it is. */
const HEAD = 8192;
/** The most that the engine reads. It says so itself of a file with one byte more, so no more than that is loaded. */
const LARGEST = 64 * 2 ** 20;

/** An `unclear` file is tried as an atmosphere and then as an observation, and a `likely` one is then blamed as one. */
export type Appearance = "observation" | "wavelengths" | "likely" | "unclear" | "other";

const SURE = /^SIMPLE {2}=|^\s*\{\s*"format":\s*"stokeslab-results"/;
const OF_LIGHT = /wavelength|lambda|stokes|theta_los|\b[quv]\/i\b/i;
const OF_GAS = /temp|\btau|height|dens|pressure|\blog ?g\b|mass scale|\bT_?eff|^\s*\{/i;

function isOneColumn(head: string): boolean {
  const rows = head.split(/[\r\n]+/).filter((row) => /^\s*[^#\s]/.test(row));
  return rows.length > 2 && rows.slice(0, -1).every((row) => Number.isFinite(Number(row)));
}

export async function appearanceOf(file: File): Promise<Appearance> {
  // Without its zeros, UTF-16 reads as plain text.
  const head = (await file.slice(0, HEAD).text()).replace(/[\0\uFFFD]/g, "");
  if (SURE.test(head) || /^# StokesLab\s+# axes/.test(head)) return "observation";
  if (isOneColumn(head)) return "wavelengths";
  if (/\.json[lc5]?$/i.test(file.name) || (OF_GAS.test(head) && !/\b[quv](\/i)?[,\s]/i.test(head))) return "other";
  return OF_LIGHT.test(head) || /\.(per|prof|fits?|fts)(\.gz)?$/i.test(file.name) ? "likely" : "unclear";
}

export async function bytesOf(file: File): Promise<Uint8Array> {
  return new Uint8Array(await file.slice(0, LARGEST + 1).arrayBuffer());
}
