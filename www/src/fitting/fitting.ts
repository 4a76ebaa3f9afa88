// The fitting of one figure's observation: what a drag on a profile does, the search that is going on, and what was found.

import { type LitElement, unsafeCSS } from "lit";
import type { Plot } from "../charts/plot";
import chipStyles from "../elements/chips.css?inline";
import type { request } from "../engine/client";
import { messageOf } from "../engine/errors";
import type { FitInput } from "../engine/types";
import type { Needs, Session } from "../figure/session";
import type { BestSoFar, Fit, FitProgress, Observation } from "../generated/types";
import { withValue } from "../model/edit";
import type { Figure, FitSettings } from "../model/figure";
import { getPath, setPath } from "../model/paths";
import { numberAt } from "../model/values";
import type { Context, Gesture } from "../panels/panel";
import type { Quantity } from "../panels/signals";
import { exerciseOf } from "./exercise/draws";
import exerciseStyles from "./exercise/exercise.css?inline";
import styles from "./fitting.css?inline";
import { forControl, freeKeys, isShown, mapKeys } from "./keys";
import { lackingNoise, matched, suits, UNIT } from "./matching";
import { Observed } from "./observed";
import { withObservation } from "./points";

/** The figure that is fitted. This code may come in a download of its own, and so is handed the page's `request`. */
export interface Host {
  element: LitElement;
  session: Session;
  request: typeof request;
  edit(figure: Figure, gesture: Gesture): void;
  adopt(figure: Figure): void;
}

/** The work that waits for a button. */
export type Work = "fit" | "map" | "spread";
export type Drag = "zoom" | "mask" | "noise";

/** Equal for two requests that differ only in the values of their free keys. */
function gistOf({ problem, ...rest }: FitInput): string {
  const fixed = (rest.free ?? []).reduce((others, key) => setPath(others, key, 0), problem);
  const sorted = (_: string, value: unknown): unknown =>
    value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;
  return JSON.stringify({ ...rest, fixed }, sorted);
}

export class Fitting {
  readonly observed: Observed;
  running?: { work: Work; figure: Figure; progress?: FitProgress; stop: AbortController };
  found: Partial<Record<Work, { fit: Fit; gist: string }>> = {};
  /** The best of a fit that was cancelled. */
  kept?: BestSoFar;
  failure?: string;
  /** In an exercise: the reader's own values when Fit was pressed, and whether the true ones have been asked for. */
  byHand?: { values: Record<string, number>; chiSquare?: number };
  revealed = false;
  private readonly host: Host;
  private chosenDrag?: Drag;
  private mapIsDue = false;
  private takes = 0;
  /** What the figure's tasks were last chosen from. */
  private known?: { text?: string; observation?: Observation };

  constructor(host: Host) {
    this.host = host;
    this.observed = new Observed(host.session);
    const { styleSheet } = unsafeCSS(chipStyles + styles + exerciseStyles);
    if (styleSheet) host.element.shadowRoot?.adoptedStyleSheets.push(styleSheet);
  }

  get figure(): Figure {
    return this.host.session.figure;
  }

  get observation(): Observation | undefined {
    return this.observed.inspectionOf(this.figure)?.observation;
  }

  /** Until the reader chooses, a drag gives the noise if that is wanted, and otherwise zooms. */
  get drag(): Drag {
    const { observation, figure } = this;
    if (!figure.panels.includes("fit") || exerciseOf(figure)) return "zoom";
    return this.chosenDrag ?? (observation && lackingNoise(observation, figure.fit).length ? "noise" : "zoom");
  }

  set drag(drag: Drag) {
    this.chosenDrag = drag;
    this.host.element.requestUpdate();
  }

  needs(figure: Figure): Needs {
    return { tasks: this.observed.tasksOf(figure) };
  }

  /** A profile's plot, with the observation on it. */
  over(plot: Plot, quantity: Quantity, context: Context): Plot {
    return withObservation(this, plot, quantity, context);
  }

  /** The figure calls this whenever its settings or its results have changed. */
  follow(): void {
    const { session } = this.host;
    const { figure, observation, known, running } = this;
    const text = this.observed.textOf(figure);
    this.known = { text, observation };
    if (text !== known?.text) this.forget();
    // A map or a spread is for the values on screen, and should not hold up the next.
    if (running && running.work !== "fit" && running.figure.problem !== figure.problem) running.stop.abort();
    if (observation && getPath(figure.problem, UNIT) === undefined && suits(observation, figure.problem)) {
      this.host.adopt({ ...figure, problem: matched(figure.problem, observation) });
    } else if (!known || text !== known.text || observation !== known.observation) {
      session.show(figure, session.drafting);
    } else if (this.mapIsDue && session.state === "solved" && !running) this.run("map");
  }

  set(changes: FitSettings, gesture: Gesture = { source: "" }): void {
    this.failure = undefined;
    this.host.edit({ ...this.figure, fit: { ...this.figure.fit, ...changes } }, gesture);
  }

  /** Another student's observation, on axes of its own. */
  setSeed(seed?: string): void {
    const { figure } = this;
    const seeded = setPath(figure, "simulation.seed", seed);
    this.host.adopt(seeded);
    // The calculator keeps its address in step with edits only.
    this.host.edit(seeded, { source: "seed" });
  }

  toggleTruth(): void {
    this.revealed = !this.revealed;
    this.host.element.requestUpdate();
  }

  /** Gives the figure these values, and the observation's lines of sight and unit, as one step to undo. */
  take(values: BestSoFar["values"] = {}): void {
    const { figure, observation } = this;
    const problem = Object.entries(values).reduce(
      (rest, [key, value]) => withValue(rest, key, forControl(key, value ?? 0, rest)),
      observation ? matched(figure.problem, observation) : figure.problem,
    );
    this.host.edit({ ...figure, problem }, { source: `fit ${++this.takes}` });
  }

  /** Undefined while the figure is not ready for that work. */
  inputFor(work: Work): FitInput | undefined {
    const { figure } = this;
    const [common, keys] = [this.observed.inputOf(figure), mapKeys(figure)];
    const free = work === "map" ? keys : freeKeys(figure);
    if (!common || !free?.length) return undefined;
    const ranges = Object.entries(exerciseOf(figure)?.hidden ?? {}).map(([key, [low, high]]) => [key, [low, high]]);
    const given: FitSettings["bounds"] & object = { ...Object.fromEntries(ranges), ...figure.fit?.bounds };
    const bounds = Object.entries(given).filter(([key]) => free.includes(key));
    const input = { ...common, free, bounds: Object.fromEntries(bounds) };
    if (work === "fit") return { ...input, search: figure.fit?.search };
    return { ...input, search: "none", ...(work === "map" ? { map: { keys } } : { spread: true }) };
  }

  /** Whether what was found no longer answers the settings. */
  isStale(work: Work): boolean {
    const input = this.inputFor(work);
    return !input || gistOf(input) !== this.found[work]?.gist;
  }

  async run(work: Work): Promise<void> {
    const { session, element, request } = this.host;
    const input = this.inputFor(work);
    this.mapIsDue = false;
    if (!input) return;
    this.cancel();
    const running: Fitting["running"] = { work, figure: this.figure, stop: new AbortController() };
    const onProgress = (progress: FitProgress): void => {
      running.progress = progress;
      element.requestUpdate();
    };
    [this.running, this.failure] = [running, undefined];
    if (work === "fit") {
      this.noteByHand(input);
      [this.found, this.kept] = [{}, undefined];
    }
    session.schedule.makeWay();
    element.requestUpdate();
    try {
      const { output } = await request("fit", input, { signal: running.stop.signal, onProgress });
      this.running = undefined;
      this.finish(work, output, input);
    } catch (error) {
      if (!running.stop.signal.aborted) this.failure = messageOf(error);
    }
    if (this.running === running) this.running = undefined;
    element.requestUpdate();
  }

  cancel(): void {
    this.running?.stop.abort();
  }

  /** Cancels the work, and takes a fit's best values so far. */
  keepBest(): void {
    const best = this.running?.work === "fit" && this.running.progress?.best;
    this.cancel();
    if (!best) return;
    this.kept = best;
    this.take(best.values);
  }

  /** Values that an earlier fit has left on the controls are not the reader's own. */
  private noteByHand({ problem = {}, free = [] }: FitInput): void {
    const fitted = [...(this.found.fit?.fit.solutions ?? []), ...(this.kept ? [this.kept] : [])];
    if (this.byHand && fitted.some(({ values }) => isShown(values, this.figure))) return;
    const { comparison } = this.observed;
    const values = Object.fromEntries(free.map((key) => [key, numberAt(problem, key)]));
    const chiSquare = comparison?.standing === "current" ? comparison.output.solutions[0]?.chiSquare : undefined;
    this.byHand = { values, chiSquare };
  }

  private finish(work: Work, fit: Fit, input: FitInput): void {
    const { observation } = this;
    const problem = work === "fit" && observation ? matched(input.problem ?? {}, observation) : input.problem;
    this.found[work] = { fit, gist: gistOf({ ...input, problem }) };
    if (work !== "fit") return;
    this.take(fit.solutions[0]?.values);
    this.mapIsDue = this.figure.panels.includes("chi-square");
    this.host.element.dispatchEvent(new CustomEvent<Fit>("fitted", { detail: fit, bubbles: true, composed: true }));
  }

  private forget(): void {
    this.cancel();
    [this.byHand, this.revealed] = [undefined, false];
    [this.found, this.kept, this.failure, this.chosenDrag, this.mapIsDue] = [
      {},
      undefined,
      undefined,
      undefined,
      false,
    ];
  }
}
