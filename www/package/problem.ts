import { BatchEvaluator, dataFileOf } from "../wasm/full.js";
import { asText, checkKeys, flatten } from "./arguments.ts";
import { loadCore, loadPiece } from "./core.ts";
import type { BatchFunction, Seed } from "./types.ts";

/**
 * A benchmark problem as a function of many points. Some of CEC2005 has noise: it comes from `seed`, by default 1,
 * and `noise: false` turns it off. One with a dimension of its own, such as `welded-beam`, needs no `dim`.
 *
 * ```js
 * const rastrigin = await problem("cec2014:9", 10);
 * const values = rastrigin([Array(10).fill(0), Array(10).fill(1)]);
 * ```
 */
export async function problem(
  name: string,
  dim?: number,
  options: { seed?: Seed; noise?: boolean } = {},
): Promise<BatchFunction> {
  if (typeof name !== "string") throw new TypeError('give a name and a dimension, as in problem("cec2014:9", 30)');
  checkKeys(options, ["seed", "noise"]);
  const given = asText({ problem: name, dim, seed: options.seed ?? 1 });
  await loadCore();
  await loadPiece(dataFileOf(given));
  const evaluator = new BatchEvaluator(given, options.noise ?? true);
  const [bounds, minimum] = evaluator.facts() as [BatchFunction["bounds"], number];
  const evaluate = (points: readonly ArrayLike<number>[]): number[] =>
    Array.from(evaluator.evaluate(flatten("points", points, bounds.length)));
  return Object.assign(evaluate, { bounds, minimum });
}
