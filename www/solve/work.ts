// Keeps the worker up to date with the sheet: reads the table, checks what was typed, and runs the search.

import { batch, computed, effect, signal } from "@preact/signals";
import type { Remote } from "comlink";
import { Bridge, Interrupted } from "../core/bridge.ts";
import { fullModule } from "../core/full.ts";
import { messageOf } from "../core/message.ts";
import { notify } from "../ui/Notices.tsx";
import { commonModels as commonModelsOf, writeSheet } from "../wasm/full.js";
import { reportFailure } from "../ui/failures.ts";
import { outline, request, sheet, source, statement } from "./sheet.ts";
import type { SolveApi } from "./solve.worker.ts";
import { keep, recall } from "./storage.ts";
import type * as T from "./types.ts";

/** The source that the worker has read, or is reading. */
let loaded: { source: T.Source; preview: Promise<T.Preview> } | undefined;

export const worker = new Bridge<SolveApi>(
  () => new Worker(new URL("./solve.worker.ts", import.meta.url), { type: "module" }),
  (reason) => {
    loaded = undefined;
    notify("worker solve", `The worker that solves stopped: ${reason}.`, ["What you typed is kept."]);
  },
  fullModule,
);

function load(source: T.Source): Promise<T.Preview> {
  if (loaded?.source !== source) loaded = { source, preview: worker.call((api) => api.read(source)) };
  return loaded.preview;
}

/** Runs `job` once the worker has the table, which a new worker must read again. */
export async function withTable<R>(job: (api: Remote<SolveApi>) => Promise<R>): Promise<R> {
  await load(source.peek()!);
  return worker.call(job);
}

/** Empty while the file is being read. */
export const table = signal<{ preview?: T.Preview; refusal?: string }>({});
export const checked = signal<T.Answer<T.Checked> & { of?: T.Statement }>({});
export const model = signal<{ lines: T.Markup[]; parameters: string[]; plot?: T.Plot; complaint?: T.Complaint }>({
  lines: [],
  parameters: [],
});

/** The predictor and the response that the common models are offered for. */
export const chosenPair = signal<string[]>([]);
export const modelledPair = computed((): string[] | undefined => {
  const { columns = [], pair } = table.value.preview ?? {};
  const isPresent = chosenPair.value.every((chosen) => columns.some(({ name }) => name === chosen));
  if (isPresent && chosenPair.value.length > 0) return chosenPair.value;
  const { across, up } = (request.value.formula.trim() && model.value.plot) || {};
  const [predictor, response] = [across, up].map((column) => columns[column ?? -1]?.name);
  return pair && response ? [predictor ?? pair.find((name) => name !== response), response] : pair;
});
export const commonModels = computed(() => {
  const [pair, names] = [modelledPair.value, table.value.preview?.columns.map(({ name }) => name)];
  return pair && names ? (commonModelsOf(pair[1], pair[0], names) as { title: string; formula: string }[]) : [];
});

/** What a result belongs to. It is shown for as long as this stays the same. */
const key = computed(() => writeSheet({ ...sheet.value, data: "" }) + (sheet.value.fitting ? source.value?.id : ""));
const latest = signal<{ key: string; report?: T.Report; complaint?: T.Complaint } | undefined>(undefined);
const result = computed(() => (latest.value?.key === key.value ? latest.value : undefined));

export const solution = computed(() => (Array.isArray(result.value?.report) ? undefined : result.value?.report));
export const fit = computed(() => (Array.isArray(result.value?.report) ? result.value.report : undefined));
export const isRunning = signal(false);
let isStopWanted = false;

const complaints = computed(() => {
  const typed = sheet.value.fitting ? [model.value.complaint] : [...outline.value.complaints];
  const { complaint, of } = checked.value;
  if (!sheet.value.fitting && of === statement.value && of.formula.trim()) typed.push(complaint);
  return [...typed, result.value?.complaint];
});

export function complaintAbout(name: T.Complaint["field"]["name"], index?: number): T.Complaint | undefined {
  return complaints.value.find((complaint) => complaint?.field.name === name && complaint.field.index === index);
}

/** Runs `job` on the latest of its inputs, once they have been still for a moment. */
export function settled<R>(job: () => Promise<R>, take: (value: R) => void, fail = reportFailure): () => void {
  let isCurrent = true;
  const start = (): void =>
    void job().then(
      (value) => isCurrent && take(value),
      (error) => isCurrent && fail(error),
    );
  const timer = setTimeout(start, 60);
  return () => {
    isCurrent = false;
    clearTimeout(timer);
  };
}

function followSource(): (() => void) | void {
  const current = source.value;
  if (!isFitting.value) return;
  table.value = {};
  const refuse = (error: unknown): void => {
    table.value = {
      refusal: error instanceof Interrupted ? "it could not be read: it may be damaged" : messageOf(error),
    };
  };
  if (current)
    return settled(
      () => load(current),
      (preview) => (table.value = { preview }),
      refuse,
    );
}

function followRequest(): (() => void) | void {
  const current = request.value;
  const { preview } = table.value;
  const blank = { lines: [], parameters: [] };
  if (!preview) return void (model.value = blank);
  if (!current.formula.trim()) {
    // Until there is a model, the first of the common ones says which columns to draw.
    const standIn = { formula: commonModels.value.at(0)?.formula ?? "", ranges: [], sigma: "", skipBadRows: true };
    return settled(
      () => withTable((api) => api.checkRequest(standIn)),
      ([, rows]) => (model.value = { ...blank, plot: rows.value }),
    );
  }
  return settled(
    () => withTable((api) => api.checkRequest(current)),
    ([{ value, complaint }, rows]) => {
      // The last good reading stays while a formula is half typed.
      const last = model.peek();
      const [lines, parameters] = value ?? [last.lines, last.parameters];
      model.value = { lines, parameters, plot: value ? rows.value : last.plot, complaint: complaint ?? rows.complaint };
    },
  );
}

function followStatement(): () => void {
  const of = statement.value;
  return settled(
    () => worker.call((api) => api.checkStatement(of)),
    (answer) => (checked.value = { ...answer, of }),
  );
}

const isFitting = computed(() => sheet.value.fitting);

export function openWork(): () => void {
  void recall("result").then((kept) => (latest.value ??= kept));
  const effects = [followSource, followRequest, followStatement].map((follow) => effect(follow));
  return () => {
    effects.forEach((end) => end());
    loaded = undefined;
    worker.stop();
  };
}

export function stop(): void {
  isStopWanted = true;
}

/** The ranges of parameters that the model has. The others wait in case their names come back. */
function sheetToRun(): T.Sheet {
  const { parameters } = model.peek();
  const ranges = request.peek().ranges.filter(({ name }) => parameters.includes(name) || parameters.length === 0);
  return { ...sheet.peek(), request: { ...request.peek(), ranges }, data: "" };
}

export async function run(): Promise<void> {
  if (isRunning.peek() || (isFitting.peek() && !table.peek().preview)) return;
  const [own, toRun] = [key.peek(), sheetToRun()];
  isStopWanted = false;
  batch(() => {
    isRunning.value = true;
    latest.value = { key: own };
  });
  try {
    const start = (api: Remote<SolveApi>): Promise<T.Answer<void>> => api.begin(toRun);
    const { complaint } = await (toRun.fitting ? withTable(start) : worker.call(start));
    latest.value = { key: own, complaint };
    for (let isDone = complaint !== undefined; !isDone;) {
      const slice = await worker.call((api) => api.work(isStopWanted || key.peek() !== own));
      isDone = slice.isDone;
      const report = slice.report?.value;
      if (report) latest.value = { key: own, report };
      else if (isDone) latest.value = { key: own, complaint: slice.report?.complaint };
      if (report) void keep("result", { key: own, report });
    }
  } catch (error) {
    reportFailure(error);
  }
  isRunning.value = false;
}
