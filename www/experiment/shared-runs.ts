// A plan's runs, shared out among all the tabs that are at work on it, and seen by all that have it open.

import { signal } from "@preact/signals";
import type { Plan } from "../core/generated.ts";
import type { RunKey } from "../store/database.ts";
import { newId } from "../store/documents.ts";
import { acquire, heldLocks, released, withLock } from "../store/locks.ts";
import { findRuns, loadRuns, storeRuns } from "../store/runs.ts";
import { fieldsOf } from "./plan.ts";
import { type Make, Pool } from "./pool.ts";

type Keyed = [RunKey, line: string];

export interface TallyStatus {
  /** The runs that can still be made, in the order in which to make them. */
  missing: Iterable<number>;
  done: number;
}

/** Whatever holds the results. */
export interface Tally {
  add: (lines: string) => unknown;
  status: () => TallyStatus | Promise<TallyStatus>;
}

export class SharedRuns {
  /** It counts a run once that is stored. */
  readonly done = signal(0);
  /** Whether another tab is at work on them. */
  readonly isElsewhere = signal(false);
  /** Ends when the stored runs have been added to the tally. */
  readonly loaded: Promise<void>;
  private missing = new Set<number>();
  /** Those that this tab is making. */
  private readonly taken = new Set<number>();
  private readonly keeping = new Set<Promise<void>>();
  private readonly places: Map<string, number>;
  private readonly channel = new BroadcastChannel("evoscope runs");
  /** The start of the names of the locks. */
  private readonly scope: string;
  private readonly id = newId();

  constructor(
    private readonly plan: Plan,
    private readonly origin: string,
    private readonly tally: Tally,
    private readonly closed: AbortSignal,
    /** Whether each run is stored with its time. */
    private readonly isTimed = false,
  ) {
    this.places = new Map(plan.cells.map((cell, place) => [cell.slice(1).join("\t"), place]));
    this.scope = `evoscope runs ${origin} ${plan.link} `;
    this.loaded = this.load();
    this.channel.onmessage = ({ data }: MessageEvent<Keyed[]>) => {
      const isOurs = ([key, line]: Keyed): boolean => key.join("\t") === this.keyed([line])[0]?.[0].join("\t");
      void this.loaded.then(() => this.accept(data.filter(isOurs).map(([, line]) => line)));
      void this.watchOthers();
    };
    closed.addEventListener("abort", () => this.channel.close());
    void this.watchOthers();
  }

  /** How many runs can still be made. */
  get left(): number {
    return this.missing.size;
  }

  private async load(): Promise<void> {
    await loadRuns(this.origin, this.plan, async (lines) => {
      if (lines.length > 0 && !this.closed.aborted) await this.tally.add(lines.join(""));
      return !this.closed.aborted;
    });
    if (this.closed.aborted) return;
    const { missing, done } = await this.tally.status();
    this.missing = new Set(missing);
    this.done.value = done;
  }

  private async watchOthers(): Promise<void> {
    if (this.isElsewhere.peek()) return;
    for (;;) {
      const other = (await heldLocks(`${this.scope}by `)).find((id) => id !== this.id);
      this.isElsewhere.value = other !== undefined;
      if (other === undefined || this.closed.aborted) return;
      await released(`${this.scope}by ${other}`, this.closed).catch(() => {});
    }
  }

  private indexOf(line: string): number | undefined {
    const { cell, run } = fieldsOf(line);
    const place = this.places.get(cell.join("\t"));
    return place === undefined ? undefined : (run - 1) * this.plan.cells.length + place;
  }

  private keyOf(index: number): RunKey {
    const { cells } = this.plan;
    return [this.origin, ...cells[index % cells.length], Math.floor(index / cells.length) + 1];
  }

  private keyed(lines: string[]): Keyed[] {
    return lines.flatMap((line): Keyed[] => {
      const index = this.indexOf(line);
      return index === undefined ? [] : [[this.keyOf(index), line]];
    });
  }

  private accept(lines: string[]): void {
    const fresh = lines.filter((line) => this.missing.delete(this.indexOf(line) ?? -1));
    if (fresh.length === 0 || this.closed.aborted) return;
    this.tally.add(fresh.join(""));
    this.done.value += fresh.length;
  }

  /** Stores runs, and tells the other tabs. */
  async keep(lines: string[]): Promise<void> {
    const keyed = this.keyed(lines);
    await storeRuns(keyed);
    if (!this.closed.aborted) this.channel.postMessage(keyed);
    this.accept(lines);
  }

  /** Makes the missing runs, but for those that another tab makes. Rejects once `stop` is aborted. */
  async make(stop: AbortSignal): Promise<void> {
    const left = (): number => this.missing.size - [...this.taken].filter((index) => this.missing.has(index)).length;
    const work = async (): Promise<void> => {
      // At any message, the other tabs look for the lock.
      this.channel.postMessage([]);
      await new Pool(this.plan, stop, this.isTimed).drain({ left, turn: (most, make) => this.turn(most, make, stop) });
      await Promise.all(this.keeping);
    };
    await withLock(`${this.scope}by ${this.id}`, work, stop);
  }

  /** A tab holds a lock that names its runs until they are stored. If it dies, the browser frees them. */
  private async turn(most: number, make: Make, stop: AbortSignal): Promise<number> {
    const claim = await withLock(this.scope, () => this.claim(most), stop);
    if (typeof claim === "string") return released(claim, stop).then(() => 0);
    const { batch, release } = claim;
    let lines: string[] = [];
    try {
      // Word of a run can come later than the release of its lock.
      this.accept(await findRuns(batch.map((index) => this.keyOf(index))));
      const wanted = batch.filter((index) => this.missing.has(index));
      if (wanted.length > 0) lines = await make(wanted);
    } finally {
      const made = new Set(lines.map((line) => this.indexOf(line)));
      for (const index of batch) if (!made.has(index)) this.taken.delete(index);
      // The worker goes on meanwhile.
      const kept: Promise<void> = this.keep(lines).finally(() => {
        for (const index of made) this.taken.delete(index!);
        release();
        this.keeping.delete(kept);
      });
      this.keeping.add(kept);
    }
    return lines.length;
  }

  /** The next free runs, or else the name of a lock to wait for. */
  private async claim(most: number): Promise<{ batch: number[]; release: () => void } | string> {
    const prefix = `${this.scope}making `;
    const held = (await heldLocks(prefix)).map((name) => ({ name, indices: name.split(",").map(Number) }));
    const claimed = new Set(held.flatMap(({ indices }) => indices));
    const batch: number[] = [];
    let blocked: number | undefined;
    for (const index of this.missing) {
      if (this.taken.has(index)) continue;
      if (claimed.has(index)) blocked = index;
      else if (batch.push(index) === most) break;
    }
    if (batch.length === 0 && blocked !== undefined) {
      return prefix + held.find(({ indices }) => indices.includes(blocked))!.name;
    }
    for (const index of batch) this.taken.add(index);
    return { batch, release: batch.length > 0 ? await acquire(prefix + batch.join()) : () => {} };
  }
}
