// What can be asked of the engine, and what it answers.

import type {
  Fit,
  FitProgress,
  FitRequest,
  Inspection,
  LineName,
  MapRequest,
  Problem,
  ProblemInput,
  Progress,
  RedistributionMap,
  Solution,
  Sparse,
  Study,
  StudyRequest,
  TableContents,
} from "../generated/types";

export type { FitProgress, Progress };

/** The line of a built-in atmosphere that names none. */
export const DEFAULT_LINE: LineName = "ca-i-4227";

export interface SolveOptions {
  /** Aborting rejects the promise with the signal's reason. */
  signal?: AbortSignal;
  /** Called as the iteration goes on. */
  onProgress?: (progress: Progress) => void;
}

export interface FitOptions {
  /** Aborting rejects the promise with the signal's reason. The last progress then has the best so far. */
  signal?: AbortSignal;
  onProgress?: (progress: FitProgress) => void;
}

/** The contents of a file. */
export type FileContents = string | Uint8Array;

/** A fit as one writes it: any key but the observation may be left out. */
export type FitInput = Sparse<Omit<FitRequest, "observation">> & { observation: FileContents };

/** `reading` answers what a file leaves open, and `problem` helps to guess the rest. */
export type ReadOptions = Pick<FitInput, "problem" | "reading" | "noise" | "masks">;

/** A solution, and the number of threads that found it. */
export type Result = Solution & { threads: number };

export interface SolveRequest {
  problem: ProblemInput;
  /** Asks for the interior at this distance from line centre, or from a multiplet's strongest line: x or Å. */
  depthAt?: number;
  /** Asks for the profiles at such a distance, and nowhere else. */
  onlyAt?: number;
  /** Asks for the contribution functions too. */
  contributions?: boolean;
  /** Starts from nothing, where a solve would start from the last solution. */
  cold?: boolean;
}

export interface Operations {
  solve(request: SolveRequest): Solution;
  /** For solves that are each quicker than a message and a drawing. */
  solveEach(requests: SolveRequest[]): Solution[];
  fit(request: FitInput): Fit;
  inspectObservation(request: ReadOptions & { file: FileContents }): Inspection;
  study(request: Sparse<StudyRequest>): Study;
  redistributionMap(request: Partial<MapRequest>): RedistributionMap;
  normalize(json: string): Problem;
  /** Throws the cause if the text is not JSON, and gives a warning for each repeated key. */
  proofread(json: string): string[];
  decodeFile(bytes: Uint8Array): string;
  readTable(source: { table?: string; line?: LineName }): TableContents;
  template(line: LineName): string;
}

export type Operation = keyof Operations;
export type Input<Name extends Operation> = Parameters<Operations[Name]>[0];
export type ProgressOf<Name extends Operation> = Name extends "fit" ? FitProgress : Progress;
export type Output<Name extends Operation> = ReturnType<Operations[Name]>;
