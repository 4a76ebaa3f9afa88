// A figure's observation, step by step: simulated if need be, read, and compared with the model. Each step is a task
// of the figure's schedule, and can be asked for only when the one before is done.

import type { FitInput } from "../engine/types";
import type { Shown, Task } from "../figure/schedule";
import { type Session, solving } from "../figure/session";
import type { Inspection, Solution } from "../generated/types";
import { problemOf, withValue } from "../model/edit";
import type { Figure, Simulation } from "../model/figure";
import { lackingNoise, suits } from "./matching";
import { simulated } from "./simulation";

export class Observed {
  private readonly session: Session;
  private made?: { truth: Solution; simulation: Simulation; text: string };

  constructor(session: Session) {
    this.session = session;
  }

  /** The text of its file, once there is one. */
  textOf({ observation, simulation }: Figure): string | undefined {
    if (observation || !simulation) return observation;
    const shown = this.session.schedule.get<"solve">("truth");
    if (!shown || JSON.stringify(shown.input.problem) !== JSON.stringify(simulation.problem ?? {})) return undefined;
    const { input, output: truth } = shown;
    if (this.made?.truth !== truth || this.made.simulation !== simulation) {
      this.made = { truth, simulation, text: simulated(input.problem, truth, simulation) };
    }
    return this.made.text;
  }

  /** While the noise is being estimated anew, this still has the earlier one. */
  inspectionOf(figure: Figure): Inspection | undefined {
    const shown = this.session.schedule.get<"inspectObservation">("observation");
    return shown && shown.input.file === this.textOf(figure) ? shown.output : undefined;
  }

  /** The first curve against the observation, with nothing free. */
  get comparison(): Shown<"fit"> | undefined {
    return this.session.schedule.get<"fit">("comparison");
  }

  /** What every fit of this figure has in common. Undefined while it cannot be fitted. */
  inputOf(figure: Figure): FitInput | undefined {
    const [observation, inspection] = [this.textOf(figure), this.inspectionOf(figure)];
    if (!observation || !inspection) return undefined;
    const problem = problemOf(figure, figure.curves[0] ?? {});
    if (!suits(inspection.observation, problem) || lackingNoise(inspection.observation, figure.fit).length)
      return undefined;
    const { reading, noise, masks, weights } = figure.fit ?? {};
    return { problem, observation, reading, noise, masks, weights };
  }

  tasksOf(figure: Figure): Task[] {
    const { observation, simulation, fit: { reading, noise } = {}, panels } = figure;
    const [file, input] = [this.textOf(figure), this.inputOf(figure)];
    const tasks: Task[] = [];
    if (simulation && !observation) tasks.push({ slot: "truth", job: solving({ problem: simulation.problem ?? {} }) });
    if (file)
      tasks.push({ slot: "observation", job: { operation: "inspectObservation", input: { file, reading, noise } } });
    if (input?.problem && (panels.includes("residuals") || panels.includes("fit"))) {
      const problem = this.session.drafting ? withValue(input.problem, "numerics.accuracy", "draft") : input.problem;
      tasks.push({ slot: "comparison", job: { operation: "fit", input: { ...input, problem } } });
    }
    return tasks;
  }
}
