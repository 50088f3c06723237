// Plain workers that share out runs. Stopping ends them at once, even in the middle of a run.

import { signal } from "@preact/signals";
import type { Remote } from "comlink";
import { Bridge, Interrupted } from "../core/bridge.ts";
import type { ExportFormat, ExportWork, Plan, Script, TextFile } from "../core/generated.ts";
import { consent, Declined, ScriptError, tampering } from "../core/scripts.ts";
import { t } from "../core/translate.ts";
import { sandboxFor } from "../script/open.ts";
import { Runner, timeLine } from "../wasm/full.js";
import type { RunApi } from "../workers/runs.ts";
import { dataFilesFor, firstRuns } from "./plan.ts";

export const MOST_WORKERS = Math.min(navigator.hardwareConcurrency || 2, 32);
export const workerCount = signal(MOST_WORKERS);

const LONGEST_BATCH = 400;
/** An estimate times this many cells at most, spread evenly over the plan. */
const MOST_SAMPLES = 36;

type Job<T> = (api: Remote<RunApi>) => Promise<T>;
/** Has one worker do a job, once it has the data for the runs with these indices. They must have one script, or none. */
type Call = <T>(indices: number[], job: Job<T>) => Promise<T>;

/** Makes the first of these runs and some more that are quick. Returns their stored lines. */
export type Make = (batch: number[]) => Promise<string[]>;

export interface Queue {
  /** How many runs no worker of this pool has taken. */
  left: () => number;
  /** Has at most so many of them made, and returns how many were. */
  turn: (most: number, make: Make) => Promise<number>;
}

/** Each method rejects with `Interrupted` once `stop` is aborted. */
export class Pool {
  /** Checks the lines that a sandbox sends. */
  private judge?: Runner;

  constructor(
    private readonly plan: Plan,
    private readonly stop: AbortSignal,
    /** Whether each run's line is followed by that of its time. */
    private readonly isTimed = false,
  ) {}

  /** Makes the runs of a plan that has no script, roughly in order. */
  perform(indices: ArrayLike<number>, onLines: (lines: string[]) => void): Promise<void> {
    const waiting = Array.from(indices).reverse();
    const turn = async (most: number, make: Make): Promise<number> => {
      const batch = waiting.splice(-most).reverse();
      const lines = await make(batch);
      waiting.push(...batch.slice(lines.length).reverse());
      onLines(lines);
      return lines.length;
    };
    return this.drain({ left: () => waiting.length, turn });
  }

  drain({ left, turn }: Queue): Promise<void> {
    const workers = Math.min(workerCount.peek(), left());
    return this.share(workers, async (call) => {
      const make: Make = async (batch) => {
        const lines = [];
        for (const script of new Set(batch.map((index) => this.scriptOf(index)))) {
          const own = batch.filter((index) => this.scriptOf(index) === script);
          const made = await call(own, (api) => api.perform(this.plan.link, own));
          // Runs are stored under the names in their lines, and every other experiment reuses them.
          if (script && !made.every(([line], k) => k < own.length && this.judge!.isLineOf(own[k], line)))
            throw tampering(script);
          lines.push(...made.map(([line, seconds]) => (this.isTimed ? line + timeLine(line, seconds) : line)));
        }
        return lines;
      };
      for (let size = 1; left() > 0;) {
        // Batches shrink towards the end, so that the workers finish together.
        const made = await turn(Math.min(size, Math.ceil(left() / workers / 2)), make);
        if (made > 0) size = Math.min(2 * made, LONGEST_BATCH);
      }
    });
  }

  /** The mean seconds that one worker needs for a run. */
  async estimate(): Promise<number> {
    const cells = firstRuns(this.plan);
    // A step of the golden ratio meets every algorithm and every kind of problem in turn.
    const spread = (k: number): number => Math.floor(((k * 0.618034) % 1) * cells.length);
    const sample = cells.length <= MOST_SAMPLES ? cells : Array.from({ length: MOST_SAMPLES }, (_, k) => spread(k));
    let seconds = 0;
    await this.share(1, async (call) => {
      for (const index of sample) seconds += await call([index], (api) => api.estimate(this.plan.link, index));
    });
    return seconds / sample.length;
  }

  /** Replays each batch of runs into its files. */
  replay(
    format: ExportFormat,
    batches: ExportWork["batches"],
    onFiles: (files: TextFile[]) => Promise<void>,
  ): Promise<void> {
    const waiting = batches.toReversed();
    return this.share(Math.min(workerCount.peek(), waiting.length), async (call) => {
      while (waiting.length > 0) {
        const [batch, paths] = waiting.pop()!;
        const files = await call(batch, (api) => api.replay(this.plan.link, format, batch));
        if (!files.every(({ path }) => paths.includes(path))) throw tampering(this.scriptOf(batch[0]));
        await onFiles(files);
      }
    });
  }

  private scriptOf(index: number): Script | undefined {
    const { algorithms, scripts } = this.plan;
    return scripts.find(({ name }) => algorithms[index % algorithms.length].startsWith(name));
  }

  /** Runs `work` once for each of so many new workers. The first failure ends them all. */
  private async share(count: number, work: (call: Call) => Promise<void>): Promise<void> {
    const { link, scripts } = this.plan;
    let [isOver, death] = [this.stop.aborted, ""];
    const spawn = (): Worker => new Worker(new URL("./run.worker.ts", import.meta.url), { type: "module" });
    // Each script has a sandbox to itself, so it cannot touch another algorithm's results.
    const bridgeFor = (script?: Script): Bridge<RunApi> =>
      new Bridge<RunApi>(spawn, (reason) => (death = reason), "full").confine(
        script ? [script] : [],
        sandboxFor("runs"),
      );
    const workers = Array.from(
      { length: count },
      () => new Map([undefined, ...scripts].map((one) => [one, bridgeFor(one)])),
    );
    const end = (): void => {
      isOver = true;
      for (const bridges of workers) bridges.forEach((bridge) => bridge.stop());
    };
    const callOn =
      (bridges: (typeof workers)[number]): Call =>
      async (indices, job) => {
        const files = await dataFilesFor(this.plan, indices);
        if (isOver) throw new Interrupted();
        return bridges.get(this.scriptOf(indices[0]))!.call(job, ...files);
      };
    this.stop.addEventListener("abort", end);
    try {
      if (scripts.length > 0 && count > 0) {
        // The bridges would ask too, but for one script at a time.
        await consent(scripts, this.stop);
        this.judge = new Runner(link, []);
      }
      await Promise.all(workers.map((bridges) => work(callOn(bridges))));
    } catch (error) {
      if (this.stop.aborted) throw new Interrupted();
      if (error instanceof ScriptError && !(error instanceof Declined))
        throw new Error(`${error.heading}: ${error.message}`, { cause: error });
      throw death ? new Error(t("a worker stopped ({reason})", { reason: death })) : error;
    } finally {
      this.stop.removeEventListener("abort", end);
      end();
      this.judge?.free();
      this.judge = undefined;
    }
  }
}
