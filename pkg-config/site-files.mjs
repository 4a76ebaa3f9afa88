import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

/** The paths of the files in `dist` that make up the site. The others are for the npm package only. */
export function siteFiles(dist) {
  return readdirSync(dist, { recursive: true })
    .filter((file) => statSync(join(dist, file)).isFile() && !/^types\/|\.(node|inline)\.js$/.test(file))
    .sort();
}
