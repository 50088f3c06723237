import type { Algorithm, ParameterValue } from "../script/search.ts";

export type { Algorithm, Search } from "../script/search.ts";

/** A lower and an upper limit for each coordinate. Equal ones pin it. */
export type Bounds = readonly (readonly number[])[];

/**
 * A point's value, or that and then each constraint, which is met when it is at most 0. With NaN or an infinity among
 * them, the point ranks last.
 */
export type Outputs = number | ArrayLike<number>;

export type Objective = (x: number[]) => Outputs | PromiseLike<Outputs>;

/** Any whole number below 2⁶⁴. Above 2⁵³, give it as a string or a bigint. */
export type Seed = number | bigint | string;

export interface Progress {
  evaluations: number;
  /** The best value so far; NaN until there is one. */
  best: number;
}

/** What every long call takes. */
export interface Control<Report = Progress> {
  /** Aborting rejects the promise with the signal's reason. */
  signal?: AbortSignal;
  /** Called a few dozen times a second at most, and once at the end. */
  onProgress?: (progress: Report) => void;
}

/** A link from the page, whole or from its `#` on. */
export interface Linked {
  link: string;
}

export interface SearchOptions {
  /** A name with any settings, such as `"de,strategy=best/1,F=0.7"`. The default is `"auto"`. */
  algorithm?: string;
  /** The most evaluations to use. The default is 10,000 for each coordinate, or 100,000 under `"auto"`. */
  evals?: number;
  /** Without one, a seed is drawn and reported. */
  seed?: Seed;
  /** Stop after the batch in which the error, or your own objective's value, falls to this. */
  target?: number;
}

export interface Benchmark {
  /** Such as `"rastrigin,shift=1"`, `"cec2014:9"` or `"formula:x^2+y^2"`. */
  problem: string;
  /** A problem with a dimension of its own, such as `"welded-beam"`, needs none. */
  dim?: number;
}

export interface RunOptions extends Omit<SearchOptions, "algorithm">, Benchmark {
  /** A name with any settings, or the imported module of your own algorithm. */
  algorithm: string | Algorithm;
  /** Values for its parameters. */
  parameters?: Record<string, ParameterValue>;
}

export interface ExperimentOptions extends Linked {
  /** Imported modules, under the names that the link gives them. */
  algorithms?: Record<string, Algorithm>;
}

export interface MinimizeOptions extends SearchOptions {
  bounds: Bounds;
  /** For each coordinate, whether it is a whole number. */
  integers?: readonly boolean[];
  /** A point to start from. It is evaluated first, so the answer is never worse. */
  start?: ArrayLike<number>;
  /** How many of the constraints, counted from the last, must be 0. */
  equalities?: number;
  /** How many calls of an async objective may be under way at once. The default is 1. Only `"auto"` plans by it. */
  concurrency?: number;
}

export interface Outcome extends Progress {
  /** How far `best` lies above the problem's minimum. Where that is unknown, `best` itself. */
  error: number;
  /** The point that gave `best`. */
  x: number[];
  /** Null until the search has ended, and "undefined" if no point had a value. */
  stop: "budget" | "target" | "generations" | "converged" | "proved" | "exact" | "infeasible" | "undefined" | null;
  seed: string;
  /** Only under constraints. If false, the point is no solution, but only the one that came closest to being one. */
  feasible?: boolean;
  /** Their values at `x`, if your own objective has any. */
  constraints?: number[];
}

export interface Finisher extends Outcome {
  algorithm: string;
}

/** What the best point of a typed formula means. Other problems have neither. */
export interface Answer {
  feasible?: boolean;
  variables?: Record<string, number>;
}

/** As `evoscope run --json` prints it. */
export interface RunResult extends Finisher, Answer, Required<Benchmark>, Linked {
  /** The revision of each algorithm and of the kind of problem. It rises when a seed gives other numbers. */
  revisions: Record<string, number>;
  /** 1 while all of `revisions` are, and higher whenever any of them rises. */
  engine: number;
  /** Every algorithm's result, if a link raced several. */
  race?: (Finisher & Answer)[];
}

export interface Row extends Finisher, Required<Benchmark> {
  /** Counted from 1. */
  run: number;
}

/** A problem as a function of many points at once. */
export interface BatchFunction {
  (points: readonly ArrayLike<number>[]): number[];
  readonly bounds: [lower: number, upper: number][];
  /** NaN for a formula that does not state it. */
  readonly minimum: number;
}

interface Accounts {
  evaluations: number;
  stop: string;
  /** Why the search ended, in a sentence. */
  reason: string;
  seed: string;
}

/** As `evoscope solve --json` prints it. */
export interface Solution extends Accounts {
  best: number;
  variables: Record<string, number>;
  /** If false, the point is no solution, but only the one that came closest to being one. */
  feasible: boolean;
}

/** The flags of `evoscope fit`. */
export interface FitOptions {
  model: string;
  /** Ranges such as `"Km=0.."`. */
  param?: readonly string[];
  sigma?: string | number;
  absoluteSigma?: boolean;
  loss?: "squares" | "huber" | "soft-l1" | "cauchy";
  exclude?: readonly (number | string)[];
  compare?: readonly string[];
  at?: readonly number[];
  skipBadRows?: boolean;
  seed?: number | bigint | string;
}

/** F or, if there is no `dof`, χ². */
interface FitTest {
  statistic: number;
  df: number;
  dof: number | null;
  p: number;
}

type Band = [number, number] | null;

/** As `evoscope fit --json` prints it. */
export interface Fit extends Accounts {
  rss: number;
  rows: number;
  /** The names in the model that were taken as columns. */
  columns: string[];
  /** An `interval` is the 95% profile interval, with null for an end that the data leave open. */
  parameters: Record<string, { value: number; stderr: number | null; interval: [number | null, number | null] | null }>;
  derived: Record<string, { value: number; stderr: number | null }>;
  /** In the order of the parameters. */
  covariance: (number | null)[][];
  correlation: (number | null)[][];
  aicc: number | null;
  /** For each parameter with a value for each group, whether those differ. */
  differences: Record<string, FitTest>;
  /** The model and then those that it is compared with. A `test` is against the first, if they are nested. */
  comparisons: { model: string; rss: number; aicc: number | null; weight: number | null; test: FitTest | null }[];
  /** The curves and their 95% bands, at the places that were asked for. */
  predictions: { series: string; x: number; value: number; confidence: Band; prediction: Band }[];
  excluded: { row: number; column: string; group: string; values: Record<string, number | null> }[];
  /** A warning, if the residuals are more than noise. */
  pattern: string | null;
  notes: string[];
  /** With `files: true`, the figure and the table as `evoscope fit --out` writes them. */
  files?: { svg: string; csv: string; latex: string };
  /** A peak or a wave that the residuals still hold. */
  unexplained: string | null;
}
