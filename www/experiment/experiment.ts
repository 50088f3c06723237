// An experiment's document at work: it gathers what is stored, runs what is missing, and stores each run as it ends.

import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { Imported, Numbering, Plan, Question, Status } from "../core/generated.ts";
import { messageOf } from "../core/message.ts";
import { t } from "../core/translate.ts";
import { Declined, isApproved } from "../core/scripts.ts";
import { Current } from "../store/current.ts";
import { onRetry, storageFailure } from "../store/database.ts";
import { type Contents, save } from "../store/documents.ts";
import { dismiss, notify } from "../ui/Notices.tsx";
import { type Import, linesOf, replaceImports } from "./imports.ts";
import { planPart, readPlan } from "./plan.ts";
import { Pool, workerCount } from "./pool.ts";
import { failureNotice, ResultsWorker } from "./results.ts";
import { SharedRuns, type Tally } from "./shared-runs.ts";
import type { Answers } from "./types.ts";

/** The pace so far replaces the estimate as it grows past this many seconds. */
const SETTLING_SECONDS = 3;

export class Experiment {
  readonly results = new ResultsWorker();
  readonly current = new Current();
  /** A change to the report's options leaves it alone, and so the runs go on. */
  private readonly link = computed(() => this.current.link.value && planPart(this.current.link.value));
  /** The link is kept even while it is refused, so that a plan can pass through a wrong state to a right one. */
  readonly reading = computed((): { plan?: Plan; refusal?: string } => {
    try {
      return this.link.value ? { plan: readPlan(this.link.value) } : {};
    } catch (error) {
      return { refusal: messageOf(error) };
    }
  });
  /** The plan that the results worker holds. */
  readonly plan = signal<Plan | undefined>(undefined);
  readonly state = signal<"loading" | "idle" | "running" | "paused">("loading");
  private readonly runs = signal<SharedRuns | undefined>(undefined);
  readonly done = computed(() => this.runs.value?.done.value ?? 0);
  readonly isElsewhere = computed(() => this.runs.value?.isElsewhere.value ?? false);
  /** What the report shows, and why any of its options are ignored. */
  readonly report = signal<Pick<Status, "labels" | "columns" | "options" | "faults"> | undefined>(undefined);
  /** The names of the main tables' columns. */
  readonly labels = computed(() => this.report.value?.labels ?? []);
  /** How long the last stretch of work took, if it finished the plan. */
  readonly took = signal<number | undefined>(undefined);
  /** For one worker. */
  private readonly secondsPerRun = signal<number | undefined>(undefined);
  readonly secondsLeft = computed(() => {
    const [left, each] = [(this.plan.value?.total ?? 0) - this.done.value, this.secondsPerRun.value];
    return each === undefined ? undefined : (left * each) / Math.max(1, Math.min(workerCount.value, left));
  });
  private origin = "";
  private opening = Promise.resolve();
  private work = new AbortController();

  constructor() {
    const { document, status, stored } = this.current;
    const [origin, imports] = [computed(() => document.value?.origin), computed(() => document.value?.imports)];
    effect(() => {
      const [{ plan }, from, closing] = [this.reading.value, origin.value ?? "", new AbortController()];
      this.opening = untracked(() => this.open(plan, from, closing.signal));
      this.opening.catch(failureNotice(t("The experiment could not be opened.")));
      return () => closing.abort();
    });
    imports.subscribe(() => void this.opening.then(() => this.showImports()).catch(() => {}));
    this.current.link.subscribe(
      () => void this.opening.then(() => this.plan.peek() && this.showReport()).catch(() => {}),
    );
    status.subscribe((now) => now === "deleted" && this.state.peek() === "running" && this.halt("idle"));
    effect(() => {
      const [plan, done, before] = [this.plan.value, this.done.value, stored.peek()];
      // Two documents may have one plan, and each counts its runs.
      void this.current.id.value;
      if (plan?.link !== this.link.value || status.value !== "latest" || storageFailure.value) return;
      if (before!.done !== done || before!.total !== plan.total) save(before!, { done, total: plan.total });
    });
    onRetry(() => void (stored.peek() && this.storeAgain()));
    addEventListener("beforeunload", (event) => {
      if (storageFailure.peek() && this.done.peek() > 0) event.preventDefault();
    });
  }

  /** Stops any work, and shows what is already known of this plan. */
  private async open(plan: Plan | undefined, origin: string, closed: AbortSignal): Promise<void> {
    this.interrupt();
    batch(() => {
      this.state.value = "loading";
      this.plan.value = this.runs.value = this.took.value = this.secondsPerRun.value = undefined;
    });
    if (!plan) return;
    // Only the worker has the runs that could not be stored. Otherwise it starts empty, and shows what a reload would.
    const keepsRuns = storageFailure.peek() !== undefined && origin === this.origin;
    this.origin = origin;
    await this.results.ask((api) => Promise.all([keepsRuns || api.clear(), api.plan(plan.link)]));
    if (closed.aborted) return;
    const runs = new SharedRuns(plan, origin, this.tally, closed, true);
    await runs.loaded;
    if (!closed.aborted) await this.showImports(plan);
    if (closed.aborted) return;
    batch(() => {
      [this.plan.value, this.runs.value] = [plan, runs];
      if (this.state.peek() === "loading") this.state.value = "idle";
    });
    // Opening a plan runs no code that the user has yet to see.
    const mayEstimate = runs.left > 0 && plan.scripts.every(isApproved);
    if (mayEstimate && this.state.peek() === "idle") void this.estimate(plan, this.work.signal);
  }

  private readonly tally: Tally = {
    add: async (lines) => {
      await this.results.ask((api) => api.add(lines)).catch(failureNotice(t("Some runs were left out.")));
      if (this.runs.peek()?.left === 0) this.results.refresh();
      else if (this.runs.peek()) this.results.refreshSoon();
    },
    status: () => this.results.ask(async (api) => ({ missing: await api.missing(), ...(await api.status(0)) })),
  };

  private async estimate(plan: Plan, stop: AbortSignal): Promise<void> {
    // Whatever stops an estimate would stop the runs too, and is reported then.
    const seconds = await new Pool(plan, stop).estimate().catch(() => undefined);
    if (!stop.aborted) this.secondsPerRun.value = seconds;
  }

  /** From now on the document has work of its own, which no edit may take from it. */
  private own(contents?: Contents): void {
    const wasStored = this.current.stored.peek() !== undefined;
    this.current.change({ copyOf: undefined }, contents);
    // It may have been erased, and its runs with it.
    if (!wasStored) void this.storeAgain();
  }

  private async storeAgain(): Promise<void> {
    const runs = this.runs.peek();
    if (!runs?.done.peek()) return;
    const lines = await this.results.ask((api) => api.lines());
    await runs.keep(lines.filter((line) => line.startsWith("run\t")));
  }

  /** It may be called while the plan is still being opened. */
  async start(): Promise<void> {
    const stop = this.interrupt();
    this.own();
    this.state.value = "running";
    dismiss("lab");
    let endTiming: (() => void) | undefined;
    try {
      await this.opening;
      if (stop.aborted) return;
      const [runs, started, estimate] = [this.runs.peek()!, performance.now(), this.secondsPerRun.peek()];
      const [first, workers] = [runs.done.peek(), Math.min(workerCount.peek(), runs.left)];
      const seconds = (): number => (performance.now() - started) / 1000;
      endTiming = runs.done.subscribe((done) => {
        if (done === first) return;
        const measured = (seconds() * workers) / (done - first);
        const trust = Math.min(1, seconds() / SETTLING_SECONDS, (done - first) / (4 * workers));
        this.secondsPerRun.value = trust * measured + (1 - trust) * (estimate ?? measured);
      });
      await runs.make(stop);
      if (stop.aborted) return;
      this.took.value = seconds();
      this.halt("idle");
    } catch (error) {
      if (stop.aborted) return;
      if (error instanceof Declined) return this.halt("idle");
      failureNotice(t("The experiment is paused. Its finished runs are kept."))(error);
      this.halt("paused");
    } finally {
      endTiming?.();
    }
  }

  /** The runs under way are dropped, and made again later. The finished ones are kept. */
  halt(state: "paused" | "idle"): void {
    this.interrupt();
    this.state.value = state;
    if (this.plan.peek()) this.results.refresh();
  }

  private interrupt(): AbortSignal {
    this.work.abort();
    this.work = new AbortController();
    return this.work.signal;
  }

  /** Adds and stores runs of the plan on show. */
  async adopt(lines: string[]): Promise<void> {
    const link = this.link.peek();
    await this.opening;
    if (link !== this.plan.peek()?.link) return;
    await this.runs.peek()!.keep(lines);
    this.results.refresh();
  }

  /** Gives the results worker these imports, or else the document's. Throws if they are refused. */
  private async useImports(plan: Plan, imports?: Import[]): Promise<void> {
    const key = this.current.document.peek()?.imports;
    const lines = linesOf(imports ?? (await this.current.read<Import[]>("imports"))).join("");
    if (plan !== this.reading.peek().plan) return;
    if (key !== this.current.document.peek()?.imports) return this.useImports(plan, imports);
    // Sent together, so that nothing is drawn in between.
    await this.results.ask((api) => Promise.all([api.plan(plan.link), api.add(lines)]));
  }

  private async showImports(plan = this.plan.peek()): Promise<void> {
    if (!plan) return;
    await this.useImports(plan).catch(failureNotice(t("Some imported runs were left out.")));
    await this.showReport();
  }

  private async showReport(): Promise<void> {
    const link = this.current.link.peek();
    const [dropped, status] = await this.results.ask((api) => Promise.all([api.choose(link), api.status(0)]));
    batch(() => {
      this.report.value = { ...status, faults: [...dropped, ...status.faults] };
      this.results.refresh();
    });
  }

  /** Returns a question, and imports nothing, if the files can be read in more than one way. */
  async importFiles(files: File[], answers: Answers): Promise<Question | void> {
    const [plan, id] = [this.plan.peek()!, this.current.id.peek()];
    dismiss("lab");
    const checkOpen = (): void => {
      if (plan !== this.plan.peek() || id !== this.current.id.peek()) throw new Error(t("its experiment was closed"));
    };
    const read = (files: File[], numbering?: Numbering): Promise<Imported | Question> =>
      this.results.ask<Imported | Question>((api) => api.readUploads(files, { ...answers, numbering }));
    const { numbering } = answers;
    const imported = await read(files, numbering);
    if ("cause" in imported) return imported;
    const { lines, notes } = imported;
    const next = { files: files.map(({ name }) => name), numbering, lines };
    const imports = await replaceImports((await this.current.read<Import[]>("imports")) ?? [], next, files, read);
    try {
      checkOpen();
      await this.useImports(plan, imports);
      checkOpen();
    } catch (error) {
      await this.showImports();
      throw error;
    }
    this.own({ imports });
    if (notes.length > 0) notify("lab", t("The files were imported."), notes);
  }

  removeImports(): void {
    this.current.remove(() => this.current.changeOrReturn({ imports: undefined, copyOf: undefined }, true));
  }
}
