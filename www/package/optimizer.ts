import { AskTell } from "../wasm/full.js";
import { asText, BENCHMARK, checkKeys, describe, outputsFrom, OWN, ownOf, SEARCH } from "./arguments.ts";
import { type Evaluate, inSlices, pointByPoint } from "./batches.ts";
import { loadCore } from "./core.ts";
import { repeat, unlessAborted } from "./pace.ts";
import { problem } from "./problem.ts";
import type { Benchmark, Control, MinimizeOptions, Objective, Outcome, Outputs, SearchOptions } from "./types.ts";

/** Ends a search that nobody can go on with. */
let abandon: (optimizer: Optimizer) => void;

/**
 * A search that you drive: a batch at a time with `step`, to its end with `run`, or by `ask` and `tell`.
 *
 * ```js
 * const optimizer = await Optimizer.create({ bounds: [[-5, 5], [-5, 5]], algorithm: "de", evals: 2000 });
 * for (let points; (points = optimizer.ask()).length > 0; ) optimizer.tell(points.map(myObjective));
 * console.log(optimizer.outcome.x);
 * ```
 */
export class Optimizer {
  /** Once the search has ended, its memory in the core is freed and only its outcome is kept. */
  #search: AskTell | Outcome;
  /** The points that wait, laid end to end. */
  #waiting: ArrayLike<number> = [];
  /** Their values, as far as a step has got. */
  #values: Outputs[] = [];
  readonly #dim: number;
  readonly #evaluate?: Evaluate;
  #isStepping = false;

  private constructor(search: AskTell, dim: number, evaluate?: Evaluate) {
    if (!(search instanceof AskTell))
      throw new TypeError("use `await Optimizer.create(options)`, which loads the core");
    this.#search = search;
    this.#dim = dim;
    this.#evaluate = evaluate;
    this.#takeBatch(search);
  }

  /** On a benchmark problem, or within bounds. `step` and `run` then need an `objective`. */
  static async create(
    options: (MinimizeOptions & { objective?: Objective }) | (SearchOptions & Benchmark),
  ): Promise<Optimizer> {
    checkKeys(options, [...SEARCH, ...("problem" in Object(options) ? BENCHMARK : [...OWN, "objective"])]);
    const given = asText(options);
    if ("problem" in options) {
      const evaluate = await problem(options.problem, options.dim, { seed: given.seed });
      return new Optimizer(new AskTell(given, undefined), evaluate.bounds.length, inSlices(evaluate));
    }
    const { bounds, objective, concurrency } = options;
    const [own, evaluate] = [ownOf(options), objective && pointByPoint(objective, concurrency)];
    await loadCore();
    return new Optimizer(new AskTell(given, own), bounds.length, evaluate);
  }

  /** The best point so far, and the accounts. */
  get outcome(): Outcome {
    if (!(this.#search instanceof AskTell)) return structuredClone(this.#search);
    const [outcome, constrained] = this.#search.outcome() as [Outcome, object | null];
    return { ...outcome, ...constrained };
  }

  /** The points that wait for their values; none once the search has ended. Asking again gives the same points. */
  ask(): number[][] {
    const [flat, points] = [this.#waiting, [] as number[][]];
    for (let k = 0; k < flat.length; k++) {
      if (k % this.#dim === 0) points.push([]);
      points[points.length - 1].push(flat[k]);
    }
    return points;
  }

  /** Gives the values of the points that were asked for, in their order, each with any constraints. */
  tell(values: ArrayLike<Outputs>): void {
    if (this.#isStepping) throw new Error("a step is under way: wait for it first");
    this.#tell(Array.from(values, (value, k) => outputsFrom(value, () => `values[${k}] is`)));
  }

  /** Evaluates one batch. Resolves to false, having done nothing, once the search has ended. */
  step(): Promise<boolean> {
    return this.#step();
  }

  /** Runs to the end. After an abort or an objective's error, it can be called again and goes on. */
  async run(control: Control = {}): Promise<Outcome> {
    await repeat(
      control,
      async () => !(await this.#step(control.signal)),
      () => this.outcome,
    );
    return this.outcome;
  }

  async #step(signal?: AbortSignal): Promise<boolean> {
    if (!this.#evaluate) throw new TypeError("step and run need an objective: give one to create, or use ask and tell");
    if (this.#isStepping) throw new Error("a step is under way: wait for it first");
    const points = this.ask();
    if (points.length === 0) return false;
    this.#isStepping = true;
    try {
      await unlessAborted(this.#evaluate(points, this.#values, signal), signal);
      this.#tell(this.#values);
    } finally {
      this.#isStepping = false;
    }
    return true;
  }

  #tell(values: Outputs[]): void {
    const search = this.#search;
    if (search instanceof AskTell) {
      try {
        const lengths = Uint32Array.from(values, (row) => (typeof row === "number" ? 1 : row.length));
        search.tell(new Float64Array(values.flat() as number[]), lengths);
      } finally {
        this.#takeBatch(search);
      }
    } else if (values.length > 0) {
      throw new Error(`${values.length} values were given for 0 points: the search has ended`);
    }
  }

  #takeBatch(search: AskTell): void {
    [this.#waiting, this.#values] = [search.ask(), []];
    if (this.#waiting.length === 0) this.#end();
  }

  #end(): void {
    const search = this.#search;
    this.#search = this.outcome;
    if (search instanceof AskTell) search.free();
  }

  static {
    abandon = (optimizer) => optimizer.#end();
  }
}

/**
 * Minimises `objective`, which may be async. If it throws, the promise is rejected with that error.
 *
 * ```js
 * const { x, best } = await minimize((x) => x[0] ** 2 + x[1] ** 2, { bounds: [[-5, 5], [-5, 5]], seed: 1 });
 * ```
 */
export async function minimize(objective: Objective, options: MinimizeOptions & Control): Promise<Outcome> {
  checkKeys(options, [...SEARCH, ...OWN]);
  if (!objective) throw new TypeError(`the objective must be a function, not ${describe(objective)}`);
  const optimizer = await Optimizer.create({ ...options, objective });
  return optimizer.run(options).finally(() => abandon(optimizer));
}
