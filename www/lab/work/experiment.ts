// A plan at work: it gathers what is stored, runs what is missing, and stores each run as it ends.

import { batch, computed, signal } from "@preact/signals";
import { dismiss, notify } from "../../ui/Notices.tsx";
import type { Numbering, Plan } from "../types.ts";
import { complain, Notebook } from "./notebook.ts";
import { Pool, workerCount } from "./pool.ts";
import { listSaved, loadRuns, saved, storageFailure, storeRuns } from "./storage.ts";

/** The pace so far replaces the estimate as it grows past this many seconds. */
const SETTLING_SECONDS = 3;
const LINES_AT_ONCE = 500;

export class Experiment {
  readonly notebook = new Notebook();
  /** The plan that the notebook holds. */
  readonly plan = signal<Plan | undefined>(undefined);
  readonly state = signal<"loading" | "idle" | "running" | "paused">("loading");
  readonly done = signal(0);
  /** Each column's name: the plan's algorithms, then the imported ones. */
  readonly labels = signal<string[]>([]);
  /** How long the last stretch of work took, if it finished the plan. */
  readonly took = signal<number | undefined>(undefined);
  /** For one worker. */
  private readonly secondsPerRun = signal<number | undefined>(undefined);
  readonly secondsLeft = computed(() => {
    const [left, each] = [(this.plan.value?.total ?? 0) - this.done.value, this.secondsPerRun.value];
    return each === undefined ? undefined : (left * each) / Math.max(1, Math.min(workerCount.value, left));
  });
  private imports = "";
  private wanted?: Plan;
  private work = new AbortController();

  constructor() {
    addEventListener("beforeunload", (event) => {
      if (storageFailure.peek() && this.done.peek() > 0) event.preventDefault();
    });
  }

  /** Stops any work, and shows what is already known of this plan. */
  async open(plan: Plan): Promise<void> {
    if (plan.link === this.wanted?.link) return;
    const [stop, keepsImports] = [this.interrupt(), plan.rules === this.wanted?.rules];
    this.wanted = plan;
    batch(() => {
      this.state.value = "loading";
      this.plan.value = this.took.value = this.secondsPerRun.value = undefined;
    });
    await Promise.all([this.notebook.ask((api) => api.plan(plan.link)), listSaved()]);
    if (stop.aborted) return;
    this.imports = saved.peek().find(({ link }) => link === plan.link)?.imports ?? (keepsImports ? this.imports : "");
    await this.gather(plan, stop);
    if (stop.aborted) return;
    batch(() => {
      this.plan.value = plan;
      this.state.value = "idle";
    });
    if (this.done.peek() < plan.total) void this.estimate(plan, stop);
  }

  /** Takes in the stored runs, which another tab may have added to. */
  private async gather(plan: Plan, stop: AbortSignal): Promise<void> {
    const add = async (lines: string): Promise<boolean> => {
      if (stop.aborted) return false;
      if (lines) await this.notebook.ask((api) => api.add(lines)).catch(complain("Some stored runs were left out."));
      return true;
    };
    await loadRuns(plan, add);
    if (await add(this.imports)) await this.recount();
  }

  private async recount(): Promise<void> {
    const { done, labels } = await this.notebook.ask((api) => api.status(0));
    batch(() => {
      this.done.value = done;
      this.labels.value = labels;
      this.notebook.refresh();
    });
  }

  private async estimate(plan: Plan, stop: AbortSignal): Promise<void> {
    // Whatever stops an estimate would stop the runs too, and is reported then.
    const seconds = await new Pool(plan, stop).estimate().catch(() => undefined);
    if (!stop.aborted) this.secondsPerRun.value = seconds;
  }

  async start(): Promise<void> {
    const [plan, stop] = [this.plan.peek()!, this.interrupt()];
    this.state.value = "running";
    dismiss("lab");
    try {
      await this.gather(plan, stop);
      const missing = await this.notebook.ask((api) => api.missing());
      const [started, estimate] = [performance.now(), this.secondsPerRun.peek()];
      const seconds = (): number => (performance.now() - started) / 1000;
      let made = 0;
      let storing = this.store([]).then(listSaved);
      await new Pool(plan, stop).perform(missing, (lines) => {
        made += lines.length;
        const measured = (seconds() * Math.min(workerCount.peek(), missing.length)) / made;
        const trust = Math.min(1, seconds() / SETTLING_SECONDS, made / (4 * workerCount.peek()));
        batch(() => {
          this.done.value += lines.length;
          this.secondsPerRun.value = trust * measured + (1 - trust) * (estimate ?? measured);
        });
        storing = this.store(lines);
        this.notebook
          .ask((api) => api.add(lines.join("")))
          .then(() => this.notebook.refreshSoon(), complain("A run was refused."));
      });
      await storing;
      if (stop.aborted) return;
      this.took.value = seconds();
      this.halt("idle");
    } catch (error) {
      if (stop.aborted) return;
      complain("The experiment is paused. Its finished runs are kept.")(error);
      this.halt("paused");
    }
  }

  /** The runs under way are dropped, and made again later. The finished ones are kept. */
  halt(state: "paused" | "idle"): void {
    this.interrupt();
    this.state.value = state;
    this.notebook.refresh();
    void listSaved();
  }

  private interrupt(): AbortSignal {
    this.work.abort();
    this.work = new AbortController();
    return this.work.signal;
  }

  private store(lines: string[]): Promise<void> {
    return storeRuns(this.plan.peek()!, lines, { done: this.done.peek(), imports: this.imports });
  }

  /** Adds and stores the lines of a saved experiment, whose plan must be the open one. */
  async adopt(lines: string[]): Promise<void> {
    await this.notebook.ask((api) => api.add(lines.join("")));
    this.imports += lines.filter((line) => line.startsWith("import\t") && !this.imports.includes(line)).join("");
    await this.recount();
    const runs = lines.filter((line) => line.startsWith("run\t"));
    do await this.store(runs.splice(0, LINES_AT_ONCE));
    while (runs.length > 0);
    await listSaved();
  }

  async importFiles(files: File[], numbering?: Numbering): Promise<void> {
    const { lines, notes } = await this.notebook.ask((api) => api.readUploads(files, numbering));
    // A file that is imported again, perhaps corrected, takes the place of its earlier runs.
    const cellOf = (line: string): string => line.split("\t", 4).join("\t");
    const cells = new Set(lines.split("\n").map(cellOf));
    const others = this.imports.split(/(?<=\n)/).filter((line) => !cells.has(cellOf(line)));
    await this.setImports(others.join("") + lines);
    if (notes.length > 0) notify("lab", "The files were imported.", notes);
    else dismiss("lab");
  }

  /** If the new lines are refused, the old ones stay. */
  async setImports(lines: string): Promise<void> {
    const { link } = this.plan.peek()!;
    // Sent together, so that nothing is drawn in between.
    const use = (imports: string): Promise<unknown> =>
      this.notebook.ask((api) => Promise.all([api.plan(link), api.add(imports)]));
    try {
      await use(lines);
      this.imports = lines;
    } catch (error) {
      await use(this.imports);
      throw error;
    }
    await this.recount();
    await this.store([]);
    await listSaved();
  }
}
