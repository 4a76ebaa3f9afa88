// The operations, carried out on a loaded wasm module. The worker and Node share this.

import type * as glue from "../../wasm/single/stokeslab.js";
import { lines } from "../generated/constants";
import type { Atmosphere, ProblemInput } from "../generated/types";
import type { Input, Operation, Output, SolveRequest } from "./types";
import { DEFAULT_LINE } from "./types";

export type Wasm = typeof glue;

type Handlers = { [Name in Operation]: (input: Input<Name>, watcher?: glue.Watcher) => Output<Name> };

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
        return solver.solve(JSON.stringify(this.withOutput(request)), watcher);
      },
      study: (request, watcher) => wasm.study(JSON.stringify(request), watcher),
      redistributionMap: (request) => wasm.redistributionMap(JSON.stringify(request)),
      normalize: (json) => wasm.normalize(json),
      decodeFile: (bytes) => wasm.decodeFile(bytes),
      readTable: ({ table, line }) => wasm.readTable(table ?? wasm.template(line ?? DEFAULT_LINE)),
      template: (line) => wasm.template(line),
    };
  }

  run<Name extends Operation>(operation: Name, input: Input<Name>, watcher?: glue.Watcher): Output<Name> {
    return this.handlers[operation](input, watcher);
  }

  /** Writes a request's distances from line centre into the problem's `output`. */
  private withOutput({ problem, depthAt, onlyAt }: SolveRequest): ProblemInput {
    if (depthAt === undefined && onlyAt === undefined) return problem;
    const { medium, output } = this.handlers.normalize(JSON.stringify(problem));
    const centre = medium.kind === "slab" ? 0 : this.lineCentre(medium);
    if (depthAt !== undefined) output.depthAt ??= [centre + depthAt];
    if (onlyAt !== undefined) output[medium.kind === "slab" ? "frequencies" : "wavelengths"] = [centre + onlyAt];
    return { ...problem, output };
  }

  private lineCentre({ line, table }: Atmosphere): number {
    if (typeof line === "object") return line.wavelength;
    const own = line === undefined && table !== undefined ? this.wasm.readTable(table).line : undefined;
    return (own ?? lines[line ?? DEFAULT_LINE].line).wavelength;
  }
}
