// A figure at work: its present settings, and the results that answer them.

import type { Operation, Output, Result, SolveRequest } from "../engine/types";
import type { ProblemInput, Profiles, Solution } from "../generated/types";
import { problemsOf, withValue } from "../model/edit";
import { atmosphereOf, curvesOf, type Figure, isAtmosphere, isCloud } from "../model/figure";
import { labelsOf } from "../model/labels";
import { formatNumber } from "../model/numbers";
import { isObject } from "../model/paths";
import { isSurelyComputed } from "../model/populations";
import { effective } from "../model/values";
import { type Job, Schedule, type Shown, type Task } from "./schedule";

/** A solve slower than this is drafted during a drag, and previewed if it is angle-dependent. */
const HEAVY_MS = 150;
const MAX_TRACES = 24;
const MIXED =
  "These curves mix tabulated populations with ones computed here. That alone can change a profile by 10% or more.";

/** One ray of one curve: a line in the charts. */
export interface Trace {
  label: string;
  style: number;
  curve: number;
  problem: ProblemInput;
  solution: Solution;
  ray: Profiles;
  dimmed: boolean;
  /** Whether it is the angle-averaged stand-in for an angle-dependent curve. */
  preview: boolean;
}

/** What a figure's panels need solved. */
export interface Needs {
  /** Each curve's own solution, and with `interior` its run with depth. */
  curves?: "profiles" | "interior";
  /** The first curve's contribution functions. */
  contributions?: boolean;
  /** The other fields that give the first curve's profiles. That search is slow, and waits until all is idle. */
  ambiguities?: boolean;
  tasks?: Task[];
  /** Settles when the panel has been downloaded, and can tell the rest. */
  more?: Promise<unknown>;
}

export function solving(input: SolveRequest): Job<"solve"> {
  return { operation: "solve", input };
}

export class Session {
  readonly schedule: Schedule;
  figure: Figure;
  /** Whether the curves are solved at `draft`, until the user lets go. */
  drafting = false;
  private started = false;
  private heavy = false;
  private awaited?: Promise<unknown>;
  private readonly changed: () => void;
  private readonly needsOf: (figure: Figure) => Needs[];

  constructor(figure: Figure, needsOf: (figure: Figure) => Needs[], changed: () => void) {
    this.figure = figure;
    this.needsOf = needsOf;
    this.changed = changed;
    this.schedule = new Schedule(changed);
  }

  get state(): "waiting" | "solving" | "cancelled" | "failed" | "solved" {
    if (!this.started) return "waiting";
    if (this.schedule.cancelled) return "cancelled";
    if (this.schedule.busy || this.drafting || this.awaited) return "solving";
    return this.schedule.failure ? "failed" : "solved";
  }

  /** Starts solving, or tries again. */
  start(): void {
    this.started = true;
    this.show(this.figure, false);
    this.changed();
  }

  stop(): void {
    this.started = false;
    this.schedule.cancel();
  }

  show(figure: Figure, dragging: boolean): void {
    const last = this.curve(0);
    if (last?.standing !== "preview" && !this.drafting) this.heavy = (last?.milliseconds ?? 0) > HEAVY_MS;
    const needs = this.needsOf(figure);
    // The engine answers a new line of sight from the solution that it has, so that needs no draft.
    const parts = ["medium", "transition", "scattering"] as const;
    const moved = parts.some((part) => figure.problem[part] !== this.figure.problem[part]);
    this.figure = figure;
    // At another accuracy the populations would be solved from the start, which takes longer than a draft saves.
    const draftable = !this.isComputed(figure.problem, 0) && !isCloud(figure.problem);
    this.drafting = dragging && this.heavy && (moved || this.drafting) && draftable;
    if (this.started) this.schedule.want([...this.curveTasks(needs), ...needs.flatMap(({ tasks }) => tasks ?? [])]);
    this.awaited = needs.find(({ more }) => more)?.more;
    this.awaited?.then(() => {
      if (this.state === "solving" && this.awaited) this.start();
    });
  }

  curve(index: number): Shown<"solve"> | undefined {
    return this.schedule.get<"solve">(`curve ${index}`);
  }

  /** The first curve's solution, once it answers the present settings. */
  get result(): Result | undefined {
    const shown = this.curve(0);
    if (shown?.standing !== "current" || this.drafting) return undefined;
    return { ...(shown.extra ?? shown.output), threads: shown.threads };
  }

  /** What the first curve on show has cut for speed: "draft", "averaged", both, or nothing. */
  get shortcuts(): string {
    const [wanted] = problemsOf(this.figure);
    const shown = this.curve(0)?.input.problem;
    if (!wanted || !shown) return "";
    const draft = shown.numerics?.accuracy === "draft" && wanted.numerics?.accuracy !== "draft";
    const averaged = isAngleDependent(wanted) && !isAngleDependent(shown);
    return [draft && "draft", averaged && "averaged"].filter(Boolean).join(" ");
  }

  /** What the engine has to say of the present results. Those of a sweep repeat each other but for their numbers. */
  get warnings(): string[] {
    const gist = (warning: string): string => warning.replace(/[\d.]+(e[+-]?\d+)?/g, "");
    let said: string[] = [];
    for (const output of this.outputs) {
      if (typeof output !== "object" || Array.isArray(output)) continue;
      const own = ("warnings" in output && output.warnings) || [];
      const stalled = "rays" in output && !output.converged && own.length === 0;
      const all = stalled ? ["The iteration stopped before it converged."] : own;
      said = [...said, ...all.filter((warning) => !said.some((earlier) => gist(earlier) === gist(warning)))];
    }
    if (this.mixed) said.push(MIXED);
    const count = this.allTraces.length;
    return count > MAX_TRACES ? [...said, `Only the first ${MAX_TRACES} of ${count} lines are drawn.`] : said;
  }

  /** One for each curve. Where tabulated and computed atmospheres meet, each says which it is. */
  get labels(): string[] {
    const { mixed } = this;
    return labelsOf(this.figure).map((label, curve) => {
      const origin = originOf(this.curve(curve)?.output);
      return mixed && origin ? `${label} (${origin})`.trim() : label;
    });
  }

  get traces(): Trace[] {
    return this.allTraces.slice(0, MAX_TRACES);
  }

  /** The present results, and the curves that stay on show until theirs come. So no message flickers in a drag. */
  private get outputs(): Output<Operation>[] {
    const shown = this.schedule.failure ? [] : curvesOf(this.figure).flatMap((_, index) => this.curve(index) ?? []);
    return [...shown.flatMap(({ standing, output }) => (standing === "stale" ? output : [])), ...this.schedule.outputs];
  }

  private get mixed(): boolean {
    const curves = curvesOf(this.figure).map((_, index) => this.curve(index)?.output);
    const origins = [...curves, ...this.schedule.outputs].map(originOf);
    return origins.includes("tabulated") && origins.includes("computed");
  }

  /** Whether a curve's populations are solved by the engine, as far as its problem or its last result tells. */
  private isComputed(problem: ProblemInput, index: number): boolean {
    const last = this.curve(index);
    const sameFile = last && atmosphereOf(last.input.problem).table === atmosphereOf(problem).table;
    return isSurelyComputed(problem) || Boolean(atmosphereOf(problem).table && sameFile && last.output.model);
  }

  private get allTraces(): Trace[] {
    const { labels } = this;
    return labels.flatMap((name, curve) => {
      const shown = this.curve(curve);
      const solution = shown?.extra ?? shown?.output;
      if (!shown || !solution) return [];
      return solution.rays.map((ray, index) => {
        const direction = `μ = ${formatNumber(ray.mu)}${ray.azimuth ? `, χ = ${formatNumber(ray.azimuth)}°` : ""}`;
        const label = [name, solution.rays.length > 1 && direction].filter(Boolean).join(", ");
        const style = curve + index * labels.length;
        return {
          label,
          style,
          curve,
          problem: shown.input.problem,
          solution,
          ray,
          dimmed: shown.dimmed,
          preview: shown.standing === "preview",
        };
      });
    });
  }

  private curveTasks(needs: Needs[]): Task[] {
    if (!needs.some(({ curves }) => curves)) return [];
    const { view, curves, panels } = this.figure;
    // A figure about convergence should show all of it, and give each curve the same start.
    const cold = panels[0] === "convergence" || undefined;
    const depthAt = needs.some(({ curves }) => curves === "interior") ? (view.at ?? 0) : undefined;
    return problemsOf(this.figure).map((exact, index) => {
      const draft = this.drafting && !curves[index]?.problem;
      const problem = draft ? withValue(exact, "numerics.accuracy", "draft") : exact;
      const mapped = index === 0 && isAtmosphere(problem) && needs.some(({ contributions }) => contributions);
      const wishes = { depthAt: isCloud(problem) ? undefined : depthAt, contributions: mapped || undefined };
      const variant = (key: string, value: unknown): Job =>
        solving({ problem: withValue(problem, key, value), ...wishes });
      const last = this.curve(index);
      const wasQuick = last && isAngleDependent(last.input.problem) && !this.heavy;
      const previewed = index === 0 && isAngleDependent(problem) && !wasQuick;
      const [wanted, extra] = isCloud(problem)
        ? [needs.some(({ ambiguities }) => ambiguities), "output.ambiguities"]
        : [view.errors && !draft, "numerics.estimateError"];
      return {
        slot: `curve ${index}`,
        job: solving({ problem, ...wishes, cold }),
        precious: this.isComputed(problem, index),
        preview: previewed ? variant("scattering.redistribution", "angle-averaged") : undefined,
        extra: wanted && index === 0 ? variant(extra, true) : undefined,
      };
    });
  }
}

/** Where the populations of a solved atmosphere come from. Undefined for any other result. */
function originOf(output: unknown): "tabulated" | "computed" | undefined {
  if (!isObject(output) || output.lineCentre === undefined || output.cloud) return undefined;
  return output.model ? "computed" : "tabulated";
}

function isAngleDependent(problem: ProblemInput): boolean {
  return effective(problem, "scattering.redistribution") === "angle-dependent";
}
