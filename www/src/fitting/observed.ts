// A figure's observation, step by step: simulated if need be, read, and compared with the model. Each step is a task
// of the figure's schedule, and can be asked for only when the one before is done.

import type { FitInput } from "../engine/types";
import type { Job, Shown, Task } from "../figure/schedule";
import { type Session, solving } from "../figure/session";
import type { Inspection, Solution } from "../generated/types";
import { firstProblem, withValue } from "../model/edit";
import type { Figure, Simulation } from "../model/figure";
import { exerciseOf, hasSeed, trueProblem } from "./exercise/draws";
import { faultOf, rangeChecks } from "./exercise/faults";
import { lackingNoise, suits } from "./matching";
import { sampled, simulated } from "./simulation";

/** Undefined for an exercise that is faulty, or still lacks its seed. */
function truthJob(simulation: Simulation): Job | undefined {
  if (!simulation.hidden) return solving({ problem: sampled(simulation.problem ?? {}, simulation) });
  if (faultOf(simulation) || !hasSeed(simulation)) return undefined;
  // Cold, so as not to depend on what was solved before.
  return solving({ problem: sampled(trueProblem(simulation), simulation), cold: true });
}

export class Observed {
  private readonly session: Session;
  private made?: { truth: Solution; simulation: Simulation; text: string };
  private asked?: { simulation: Simulation; job?: Job };

  constructor(session: Session) {
    this.session = session;
  }

  /** The text of its file, once there is one. */
  textOf({ observation, simulation }: Figure): string | undefined {
    if (observation || !simulation) return observation;
    const truth = this.truthOf(simulation);
    if (!truth) return undefined;
    if (this.made?.truth !== truth || this.made.simulation !== simulation) {
      this.made = { truth, simulation, text: simulated(simulation.problem ?? {}, truth, simulation) };
    }
    return this.made.text;
  }

  /** The profiles beneath a simulation's noise, once they are solved. */
  private truthOf(simulation: Simulation): Solution | undefined {
    const shown = this.session.schedule.get<"solve">("truth");
    if (this.asked?.simulation !== simulation) this.asked = { simulation, job: truthJob(simulation) };
    const isCurrent = shown && JSON.stringify(shown.input) === JSON.stringify(this.asked.job?.input);
    return isCurrent ? shown.output : undefined;
  }

  /** Those of the first curve, which the figure gives anyway. */
  get ownWarnings(): string[] {
    return this.session.curve(0)?.output.warnings ?? [];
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
    const problem = firstProblem(figure);
    if (!suits(inspection.observation, problem) || lackingNoise(inspection.observation, figure.fit).length)
      return undefined;
    const { reading, noise, masks, weights } = figure.fit ?? {};
    return { problem, observation, reading, noise, masks, weights };
  }

  tasksOf(figure: Figure): Task[] {
    const { observation, simulation, fit: { reading, noise } = {}, panels } = figure;
    const [file, input] = [this.textOf(figure), this.inputOf(figure)];
    const tasks: Task[] = [];
    const job = simulation && !observation && truthJob(simulation);
    if (simulation && !observation) tasks.push(...rangeChecks(simulation));
    if (job) tasks.push({ slot: "truth", job });
    if (file)
      tasks.push({ slot: "observation", job: { operation: "inspectObservation", input: { file, reading, noise } } });
    if (input?.problem && (panels.includes("residuals") || panels.includes("fit") || exerciseOf(figure))) {
      const problem = this.session.drafting ? withValue(input.problem, "numerics.accuracy", "draft") : input.problem;
      tasks.push({ slot: "comparison", job: { operation: "fit", input: { ...input, problem } } });
    }
    return tasks;
  }
}
