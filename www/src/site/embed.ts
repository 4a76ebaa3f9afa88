// embed.html: one <stokes-lab> for an iframe, set up from the fragment. It reports its height to the host page.

import "../elements/stokes-lab";
import { FIGURE_ATTRIBUTES } from "../model/attributes";
import { readFragment } from "../model/link";

const main = document.querySelector("main") as HTMLElement;

function follow(): void {
  const { attributes, complaints } = readFragment(location.hash);
  const figure = document.createElement("stokes-lab");
  for (const name of [...FIGURE_ATTRIBUTES, "controls", "theme", "manual"]) {
    if (attributes[name] !== undefined) figure.setAttribute(name, attributes[name]);
  }
  figure.setAttribute("calculator", "./");
  const alerts = complaints.map((textContent) =>
    Object.assign(document.createElement("p"), { textContent, role: "alert" }),
  );
  main.replaceChildren(...alerts, figure);
}

function reportHeight(): void {
  parent.postMessage({ type: "stokeslab:height", height: Math.ceil(main.getBoundingClientRect().height) }, "*");
}

follow();
addEventListener("hashchange", follow);
// A host script that arrives after the first report asks for another.
addEventListener("message", ({ data }) => data?.type === "stokeslab:measure" && reportHeight());
new ResizeObserver(reportHeight).observe(main);
