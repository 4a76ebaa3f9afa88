// Never edited: see program.ts. The types that only browsers get. This is only compiled.

import type { ProblemInput, Result, StokesLabElement } from "stokeslab";
import { keys, same } from "./pins.js";

keys<
  StokesLabElement,
  {
    preset?: string;
    problem?: ProblemInput | string;
    controls?: string[] | string;
    panels?: string[] | string;
    theme?: string;
    readonly result: Result | undefined;
  }
>(true);
same<HTMLElementTagNameMap["stokes-lab"], StokesLabElement>(true);
same<HTMLElementEventMap["solved"], CustomEvent<Result>>(true);

const figure = document.createElement("stokes-lab");
figure.addEventListener("solved", ({ detail }) => detail.rays[0]?.q satisfies number[] | undefined);
document.body.append(figure satisfies HTMLElement);
