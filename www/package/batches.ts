// Evaluates a batch of points, giving way to other tasks on the way, so that an abort need not wait for all of it.

import { Slicer } from "../core/slices.ts";
import { describe, outputsFrom } from "./arguments.ts";
import { repeat, Turn, TURN_MS } from "./pace.ts";
import type { BatchFunction, Objective, Outputs } from "./types.ts";

/** Fills in the `values` that are missing, so a batch that was cut short can be finished. */
export type Evaluate = (points: number[][], values: Outputs[], signal?: AbortSignal) => Promise<void>;

/** Calls `objective` on each point. After a failure or an abort, no further call is begun. */
export function pointByPoint(objective: Objective, concurrency = 1): Evaluate {
  if (typeof objective !== "function")
    throw new TypeError(`the objective must be a function, not ${describe(objective)}`);
  const turn = new Turn();
  return async (points, values, signal) => {
    let next = 0;
    const takePoints = async (): Promise<void> => {
      try {
        while (next < points.length) {
          signal?.throwIfAborted();
          if (turn.isOver) {
            await turn.next();
            continue;
          }
          const k = next++;
          if (k in values) continue;
          const value = objective(points[k]);
          values[k] = typeof value === "number" ? value : outputsFrom(await value, () => "the objective returned");
        }
      } finally {
        next = points.length;
      }
    };
    await Promise.all(Array.from({ length: Math.min(concurrency, points.length) }, takePoints));
  };
}

export function inSlices(evaluate: BatchFunction): Evaluate {
  const slicer = new Slicer();
  return (points, values, signal) => {
    const work = (most: number): boolean =>
      values.push(...evaluate(points.slice(values.length, values.length + most))) === points.length;
    return repeat(
      { signal },
      () => slicer.run(TURN_MS, work),
      () => values,
    );
  };
}
