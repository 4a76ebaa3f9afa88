// The script in the folder for notes. Browsers load neither modules nor wasm from disk, so the build makes it one
// classic script with the wasm inside. It defines <stokes-lab>, and also runs that folder's embed.html.

import "./panels/at-once";
import "./elements/stokes-lab";

async function runFrame(): Promise<void> {
  await import("./site/embed");
  // The folder has no calculator to link to.
  const unlink = (): void => document.querySelector("stokes-lab")?.removeAttribute("calculator");
  unlink();
  addEventListener("hashchange", unlink);
}

if (document.currentScript?.hasAttribute("data-frame")) runFrame();
