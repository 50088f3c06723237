// The npm package. All that is exported here is kept for good.

export { experiment, fit, run, solve } from "./links.ts";
export { minimize, Optimizer } from "./optimizer.ts";
export { problem } from "./problem.ts";
export type * from "./types.ts";
