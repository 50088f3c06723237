// What one member of an experiment's pool does.

import type { ExportFormat, TextFile } from "../core/generated.ts";
import type { Runner } from "../wasm/full.js";

/** Short runs travel together, so that messages cost little; but results never wait long. */
const BATCH_MS = 250;
const SAMPLE_MS = 8;

export interface RunApi {
  /** Makes the first of these runs and as many more as are quick. Returns their stored lines. */
  perform: (link: string, indices: number[]) => [line: string, seconds: number][];
  /** How many seconds the run would take, judged by its start. */
  estimate: (link: string, index: number) => number;
  replay: (link: string, format: ExportFormat, batch: number[]) => TextFile[];
}

export function runApi(make: (link: string) => Runner): RunApi {
  let current: { link: string; runner: Runner } | undefined;

  function runnerOf(link: string): Runner {
    if (current?.link !== link) {
      const runner = make(link);
      current?.runner.free();
      current = { link, runner };
    }
    return current.runner;
  }

  return {
    perform(link, indices) {
      const [runner, deadline] = [runnerOf(link), performance.now() + BATCH_MS];
      const lines: [string, number][] = [];
      for (const index of indices) {
        const start = performance.now();
        lines.push([runner.perform(index), (performance.now() - start) / 1000]);
        if (performance.now() > deadline) break;
      }
      return lines;
    },

    estimate(link, index) {
      const runner = runnerOf(link);
      // The first call also builds the problem, which the real runs do only once.
      runner.sample(index, 1);
      for (let evaluations = 2048; ; evaluations *= 3) {
        const start = performance.now();
        const share = runner.sample(index, evaluations);
        const spent = performance.now() - start;
        if (share === 1 || (share > 0 && spent > SAMPLE_MS)) return spent / share / 1000;
      }
    },

    replay: (link, format, batch) => runnerOf(link).replay(format, Uint32Array.from(batch)) as TextFile[],
  };
}
