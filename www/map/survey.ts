// A map at work. Lab's pool makes its runs, and the core tallies them.

import { batch, signal } from "@preact/signals";
import { messageOf } from "../core/message.ts";
import type { Plan } from "../lab/types.ts";
import { Pool } from "../lab/work/pool.ts";
import { Survey } from "../wasm/full.js";
import type { Cell, Detail, Measure, Picture } from "./types.ts";

/** A slider's drag would otherwise start new workers at every step. */
const SETTLE_MS = 120;

class Surveyor {
  readonly done = signal(0);
  readonly isRunning = signal(false);
  readonly failure = signal<string | undefined>(undefined);
  /** How long the map took, if it was made without a pause. */
  readonly took = signal<number | undefined>(undefined);
  private readonly subject = signal<{ plan: Plan; survey: Survey } | undefined>(undefined);
  private work = new AbortController();

  /** Goes on with this plan, from its start unless it is the last one. */
  open(plan: Plan): void {
    const last = this.subject.peek();
    if (plan.link !== last?.plan.link) {
      this.pause();
      batch(() => {
        this.subject.value = { plan, survey: new Survey(plan.link) };
        this.done.value = 0;
        this.took.value = undefined;
      });
      last?.survey.free();
    }
    if (!this.isRunning.peek() && this.done.peek() < plan.total) void this.start();
  }

  async start(): Promise<void> {
    const [{ plan, survey }, stop, started] = [this.subject.peek()!, this.work.signal, performance.now()];
    const isWhole = this.done.peek() === 0;
    this.isRunning.value = true;
    this.failure.value = undefined;
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    try {
      if (stop.aborted) return;
      await new Pool(plan, stop).perform(survey.order(), (lines) => {
        if (stop.aborted) return;
        survey.add(lines.join(""));
        this.done.value += lines.length;
      });
      if (isWhole && !stop.aborted) this.took.value = (performance.now() - started) / 1000;
    } catch (error) {
      if (!stop.aborted) this.failure.value = messageOf(error);
    }
    if (!stop.aborted) this.isRunning.value = false;
  }

  pause(): void {
    this.work.abort();
    this.work = new AbortController();
    this.isRunning.value = false;
  }

  picture(show: Measure): Picture {
    return this.current().picture(show) as Picture;
  }

  detail(cell: Cell): Detail {
    return this.current().detail(...cell) as Detail;
  }

  /** Whoever looks at it is drawn again as runs arrive. */
  private current(): Survey {
    void this.done.value;
    return this.subject.value!.survey;
  }
}

export const surveyor = new Surveyor();
