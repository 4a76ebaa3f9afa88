// Solves a plan at both ends of its ranges, so that the lecturer meets a refusal before any student does.

import { request } from "../../engine/client";
import { messageOf, ProblemError } from "../../engine/errors";
import { extremesOf } from "../../fitting/exercise/faults";
import { sampled } from "../../fitting/simulation";
import { parameterFor } from "../../model/parameters";
import type { Plan } from "./plan";

/** Equal for two plans that the engine would judge alike. */
export function gistOf({ problem, hidden, window }: Plan): string {
  return JSON.stringify([problem, hidden, window]);
}

export class Trial {
  readonly gist: string;
  readonly done: Promise<void>;
  passed = false;
  refusal?: string;
  private readonly stopper = new AbortController();

  constructor(plan: Plan) {
    this.gist = gistOf(plan);
    this.done = this.run(plan);
  }

  stop(): void {
    this.stopper.abort();
  }

  private async run({ problem, hidden, window }: Plan): Promise<void> {
    try {
      for (const extreme of extremesOf({ problem, hidden }))
        await request("solve", { problem: sampled(extreme, { window }) }, { signal: this.stopper.signal });
      this.passed = true;
    } catch (error) {
      const key = error instanceof ProblemError ? error.key : "";
      const name = /^output\.(freq|wave|air)/.test(key) ? "Window" : parameterFor(key, problem)?.name;
      this.refusal = name ? `${name} (${messageOf(error)})` : messageOf(error);
    }
  }
}
