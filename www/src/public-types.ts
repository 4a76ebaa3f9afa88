// The package's types. A program may switch over the lines and media of the first release, so the types that held them
// stay closed, and wider ones with names that start with `Any` stand beside them.

import type { FileContents, FitInput, FitOptions, ReadOptions, Result, SolveOptions } from "./engine/types";
import type * as Now from "./generated/types";

export type * from "./generated/types";
export type { FileContents, FitInput, FitOptions, ReadOptions, Result, SolveOptions };

/** Every built-in line. */
export type AnyLineName = Now.LineName;
/** A slab, an atmosphere with any line, or a cloud. */
export type AnyMedium = Now.Medium;
/** A problem with any medium and any line: a built-in one, one given by its constants, or one of a model atom. */
export type AnyProblemInput = Now.ProblemInput;

/** `Type`, with these keys in place of its own. */
type With<Type, Keys> = Flat<Omit<Type, keyof Keys> & Keys>;
type Flat<Type> = { [Key in keyof Type]: Type[Key] };

/** The lines for which FAL-C has a stored table. */
export type LineName = "ca-i-4227" | "sr-i-4607" | "mg-ii-k" | "ca-ii-k";
export type Line = LineName | Now.LineConstants;
export type AtmosphereKeys = With<Now.AtmosphereKeys, { line?: Line; elasticScale?: number }>;
export type Atmosphere = With<AtmosphereKeys, { kind: "atmosphere" }>;
export type Medium = Now.Slab | Atmosphere;
export type Problem = With<Now.Problem, { medium: Medium }>;
/** A problem as one writes it: any key may be left out. */
export type ProblemInput = Now.Sparse<Problem>;
export type StudyRequest = With<Now.StudyRequest, { problem: Problem }>;

/** The type of a method, since then a function that takes only a `ProblemInput` still fits it. */
export type Solve = { solve(problem: AnyProblemInput, options?: SolveOptions): Promise<Result> }["solve"];
