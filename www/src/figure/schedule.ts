// Keeps a figure's results in step with its settings: runs what is missing, drops what is no longer wanted.

import { type Answer, request } from "../engine/client";
import type { Input, Operation, Output } from "../engine/types";

export interface Job<Name extends Operation = Operation> {
  operation: Name;
  input: Input<Name>;
}

/** One result that a figure wants. */
export interface Task {
  /** Names the result. Until the job is done, the slot goes on showing what it showed before. */
  slot: string;
  job: Job;
  /** A quicker job, shown meanwhile. */
  preview?: Job;
  /** A job that adds to the result, run when all is idle. Its failure is no error. */
  extra?: Job;
  /** Set where the engine keeps work that the next job needs, and that stopping this one may lose. */
  precious?: boolean;
}

export interface Shown<Name extends Operation = Operation> extends Answer<Output<Name>> {
  input: Input<Name>;
  standing: "current" | "preview" | "stale";
  /** A preview, or stale for long enough that the user should be told. */
  dimmed: boolean;
  extra?: Output<Name>;
}

interface Step {
  /** Identifies the job by its content. */
  key: string;
  slot: string;
  job: Job;
  role: "preview" | "job" | "extra";
  precious?: boolean;
}

interface Running {
  step: Step;
  began: number;
  fraction: number;
  /** The share of an engine that has arrived, while the step waits for one. */
  download?: number;
  stop: AbortController;
}

type Done = Answer<Output<Operation>> & { input: Input<Operation> };

/** Quick solves pass unremarked: nothing dims and no progress shows before this. */
export const NOTICE_MS = 350;
/** A job that is no longer wanted may run this long, so that a drag shows something on the way. */
const PATIENCE_MS = { usual: 700, precious: 3000 };
const IDLE_MS = 700;
const TICK_MS = 120;
/** Results kept beyond those in use, for undo and for a slider that comes back. */
const SPARE_RESULTS = 40;

export class Schedule {
  /** Whether the user has cancelled; `want` starts again. */
  cancelled = false;
  private steps: Step[] = [];
  private slots = new Map<string, Partial<Record<Step["role"], string>>>();
  private readonly results = new Map<string, Done>();
  private readonly failures = new Map<string, Error>();
  /** What each slot last had to show, and since when that has been out of date. */
  private readonly latest = new Map<string, { done: Done; since: number }>();
  private running?: Running;
  private wantedAt = 0;
  private busySince = 0;
  private ticker?: ReturnType<typeof setInterval>;
  private readonly changed: () => void;

  constructor(changed: () => void) {
    this.changed = changed;
  }

  want(tasks: Task[]): void {
    const now = performance.now();
    if (!this.busy) this.busySince = now;
    for (const slot of this.slots.keys()) {
      const done = this.result(slot, "job");
      if (done) this.latest.set(slot, { done, since: now });
    }
    this.steps = (["preview", "job", "extra"] as const).flatMap((role) =>
      tasks.flatMap(({ slot, precious, [role]: job }) =>
        job ? [{ key: JSON.stringify(job), slot, job, role, precious }] : [],
      ),
    );
    this.slots = new Map();
    for (const { slot, role, key } of this.steps) this.slots.set(slot, { ...this.slots.get(slot), [role]: key });
    this.forget();
    this.wantedAt = now;
    this.cancelled = false;
    this.advance();
  }

  cancel(): void {
    this.cancelled = true;
    this.running?.stop.abort();
    this.changed();
  }

  /** Stops an extra, so that a request from elsewhere need not wait for it. */
  makeWay(): void {
    this.wantedAt = performance.now();
    if (this.running?.step.role === "extra") this.running.stop.abort();
  }

  /** The best that a slot has. */
  get<Name extends Operation>(slot: string): Shown<Name> | undefined {
    const [current, preview, latest] = [this.result(slot, "job"), this.result(slot, "preview"), this.latest.get(slot)];
    const overdue = !this.busy || performance.now() - (latest?.since ?? 0) > NOTICE_MS;
    const shown: Shown | undefined =
      (current && { ...current, standing: "current", dimmed: false, extra: this.result(slot, "extra")?.output }) ??
      (preview && { ...preview, standing: "preview", dimmed: true }) ??
      (latest && { ...latest.done, standing: "stale", dimmed: overdue });
    return shown as Shown<Name> | undefined;
  }

  /** The results of the jobs that are wanted and done, in their order. */
  get outputs(): Output<Operation>[] {
    return [...this.slots.keys()].flatMap(
      (slot) => (this.result(slot, "extra") ?? this.result(slot, "job"))?.output ?? [],
    );
  }

  /** Whether any job is still to come, extras apart. */
  get busy(): boolean {
    return this.pending.some((step) => step.role !== "extra");
  }

  /** The share of the work that is done, once it has gone on for long enough to show. */
  get progress(): number | undefined {
    if (!this.busy || performance.now() - this.busySince < NOTICE_MS) return undefined;
    const jobs = (steps: Step[]): number => steps.filter((step) => step.role === "job").length;
    const partial = this.running?.step.role === "job" ? this.running.fraction : 0;
    return Math.min(1 - (jobs(this.pending) - partial) / jobs(this.steps), 1);
  }

  /** The share of an engine that has arrived, while the work waits for one. */
  get download(): number | undefined {
    return this.running?.download;
  }

  /** The first failure among the jobs that are wanted. */
  get failure(): Error | undefined {
    const failed = this.steps.find(({ role, key }) => role === "job" && this.failures.has(key));
    return failed && this.failures.get(failed.key);
  }

  private result(slot: string, role: Step["role"]): Done | undefined {
    return this.results.get(this.slots.get(slot)?.[role] ?? "");
  }

  private get pending(): Step[] {
    if (this.cancelled) return [];
    return this.steps.filter(({ key, slot, role }) => {
      if (this.results.has(key) || this.failures.has(key)) return false;
      return role === "job" || (role === "extra") === (this.result(slot, "job") !== undefined);
    });
  }

  private forget(): void {
    this.failures.clear();
    const wanted = new Set(this.steps.map((step) => step.key));
    const spare = [...this.results.keys()].filter((key) => !wanted.has(key));
    for (const key of spare.slice(0, -SPARE_RESULTS)) this.results.delete(key);
    for (const slot of this.latest.keys()) if (!this.slots.has(slot)) this.latest.delete(slot);
  }

  /** Starts the next job, or stops one that is in its way. A timer calls this for as long as there is work. */
  private advance(): void {
    const now = performance.now();
    const [next] = this.pending;
    if (this.running) {
      const { step, began, stop } = this.running;
      const wanted = step.role === "extra" ? step.key === next?.key : this.steps.some(({ key }) => key === step.key);
      const patience = PATIENCE_MS[step.precious ? "precious" : "usual"];
      if (!wanted && (step.role === "extra" || now - began > patience)) stop.abort();
    } else if (next && (next.role !== "extra" || now - this.wantedAt > IDLE_MS)) {
      void this.run(next);
    }
    if (next || this.running) {
      this.ticker ??= setInterval(() => {
        this.advance();
        if (this.busy) this.changed();
      }, TICK_MS);
    } else {
      clearInterval(this.ticker);
      this.ticker = undefined;
    }
  }

  private async run(step: Step): Promise<void> {
    const running: Running = { step, began: performance.now(), fraction: 0, stop: new AbortController() };
    const { key, slot, role, job } = step;
    this.running = running;
    try {
      const answer = await request(job.operation, job.input, {
        signal: running.stop.signal,
        onProgress: ({ fraction }) => {
          running.fraction = fraction;
        },
        onDownload: (share) => {
          running.download = share;
        },
      });
      const done = { ...answer, input: job.input };
      this.results.set(key, done);
      if (role !== "extra") this.latest.set(slot, { done, since: role === "job" ? performance.now() : 0 });
      if (role === "job" && this.slots.get(slot)?.job !== key) this.busySince = performance.now();
    } catch (error) {
      if (!running.stop.signal.aborted) this.failures.set(key, error as Error);
    }
    this.running = undefined;
    this.advance();
    this.changed();
  }
}
