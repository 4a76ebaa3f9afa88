// The operations, carried out on a loaded wasm module. The worker and Node share this.

import type * as glue from "../../wasm/single/stokeslab.js";
import type { ProblemInput, Solution } from "../generated/types";
import type { Input, Operation, Output, SolveRequest } from "./types";
import { DEFAULT_LINE } from "./types";

type Wasm = Pick<typeof glue, "Solver" | "coreOf" | Exclude<Operation, "solve" | "solveEach" | "fit">>;

type Handlers = { [Name in Operation]: (input: Input<Name>, watcher?: glue.Watcher) => Output<Name> };

/** JSON would write NaN as null, which leaves a key out, and a typed array as an object. */
function toJson(input: unknown): string {
  return JSON.stringify(input, (_, value) => {
    if (typeof value === "number" && !Number.isFinite(value)) return String(value);
    return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  });
}

export class Engine {
  private readonly wasm: Wasm;
  private readonly handlers: Handlers;

  constructor(wasm: Wasm) {
    let solver = new wasm.Solver();
    this.wasm = wasm;
    this.handlers = {
      solve: (request, watcher) => {
        if (request.cold) {
          solver.free();
          solver = new wasm.Solver();
        }
        const { problem, ours } = this.withOutput(request);
        const solution: Solution = solver.solve(toJson(problem), watcher);
        // A distance from line centre is no slip of the user's, wherever it falls.
        solution.warnings = solution.warnings.filter((warning) => !ours.some((key) => warning.includes(key)));
        return solution;
      },
      solveEach: (requests, watcher) => requests.map((request) => this.handlers.solve(request, watcher)),
      fit: ({ observation, ...request }, watcher) => {
        // Node's Buffer has a JSON form of its own.
        const contents = ArrayBuffer.isView(observation) ? [...observation] : observation;
        return solver.fit(toJson({ ...request, observation: contents }), watcher);
      },
      inspectObservation: ({ file, ...options }) =>
        wasm.inspectObservation(typeof file === "string" ? new TextEncoder().encode(file) : file, toJson(options)),
      study: (request, watcher) => wasm.study(toJson(request), watcher),
      redistributionMap: (request) => wasm.redistributionMap(toJson(request)),
      normalize: (json) => wasm.normalize(json),
      proofread: (json) => wasm.proofread(json),
      decodeFile: (bytes) => wasm.decodeFile(bytes),
      readTable: ({ table, line }) => wasm.readTable(table ?? wasm.template(line ?? DEFAULT_LINE)),
      template: (line) => wasm.template(line),
    };
  }

  run<Name extends Operation>(operation: Name, input: Input<Name>, watcher?: glue.Watcher): Output<Name> {
    return this.handlers[operation](input, watcher);
  }

  /** Writes what a request asks for into the problem's `output`, and names the keys that it wrote. */
  private withOutput(request: SolveRequest): { problem: ProblemInput; ours: string[] } {
    const { problem, depthAt, onlyAt, contributions } = request;
    if (depthAt === undefined && onlyAt === undefined && !contributions) return { problem, ours: [] };
    const json = toJson(problem);
    const { medium, output } = this.handlers.normalize(json);
    // The small engine has no `coreOf`.
    const centre = medium.kind === "slab" && !medium.fineStructure ? 0 : this.wasm.coreOf(json);
    const added: ProblemInput["output"] = contributions ? { contributions } : {};
    if (depthAt !== undefined && !output.depthAt) added.depthAt = [centre + depthAt];
    if (onlyAt !== undefined) {
      added[medium.kind === "slab" ? "frequencies" : "wavelengths"] = [centre + onlyAt];
      added.airWavelengths = undefined;
    }
    return {
      problem: { ...problem, output: { ...output, ...added } },
      ours: Object.keys(added).map((key) => `in \`output.${key}\``),
    };
  }
}
