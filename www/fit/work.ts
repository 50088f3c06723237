// Keeps the worker up to date with the fit on show: reads the table, and checks the model against it.

import { computed, effect, signal } from "@preact/signals";
import { Interrupted } from "../core/bridge.ts";
import type {
  Answer,
  FieldError,
  FitRequest,
  MathMl,
  Plot,
  PlottedFit,
  Preview,
  Range,
  Template,
} from "../core/generated.ts";
import { messageOf } from "../core/message.ts";
import { t } from "../core/translate.ts";
import { current, searchedLink, source } from "../modelling/request.ts";
import { blank as blankOf } from "../modelling/opening.ts";
import { keepResult, result } from "../modelling/result.ts";
import { errorFinder, keyOfRequest, runSearch } from "../modelling/search.ts";
import { load, settled, withTable } from "../modelling/worker.ts";
import { notify } from "../ui/Notices.tsx";
import { commonModels as commonModelsOf } from "../wasm/full.js";
import { stemOf } from "./groups.ts";
import { amendRequest, editRequest, request } from "./request.ts";
import { upgradeResult } from "./stored.ts";

/** Empty while the file is being read. */
export const table = signal<{ preview?: Preview; refusal?: Pick<FieldError, "message" | "question"> }>({});
export const model = signal<{
  lines: MathMl[];
  parameters: string[];
  compared: string[];
  plot?: Plot;
  error?: FieldError;
}>({
  lines: [],
  parameters: [],
  compared: [],
});

/** The predictor and the response that the common models are offered for. */
export const chosenPair = signal<string[]>([]);
export const modelledPair = computed((): string[] | undefined => {
  const { columns = [], pair } = table.value.preview ?? {};
  const chosen = chosenPair.value.flatMap((names) => names.split(", "));
  const isPresent = chosen.every((one) => columns.some(({ name }) => name === one));
  if (isPresent && chosenPair.value.length > 0) return chosenPair.value;
  const { across, up } = (request.value.formula.trim() && model.value.plot) || {};
  const [predictor, response] = [across, up].map((column) => columns[column ?? -1]?.name);
  return pair && response ? [predictor ?? pair.find((name) => name !== response), response] : pair;
});
export const commonModels = computed(() => {
  const [pair, names] = [modelledPair.value, table.value.preview?.columns.map(({ name }) => name)];
  return pair && names ? (commonModelsOf(pair[1], pair[0], names) as Template[]) : [];
});

const found = computed(() => (Array.isArray(result.value?.report) ? result.value.report : undefined));

/** The last fit, which stays on show while it is made again. */
const held = signal<{ id: string; fit: PlottedFit } | undefined>(undefined);
export const isHeld = computed(() => held.value?.id === current.id.value);

export const fit = computed(() =>
  isHeld.value ? held.value!.fit : found.value && upgradeResult(found.value, () => table.value.preview),
);

/** A change of one click. A fit that is on show is made again at once. */
export function refit(changes: Partial<FitRequest>): void {
  const before = fit.peek();
  const own = (held.value = before && { id: current.id.peek(), fit: before });
  editRequest(changes);
  if (own) void run().finally(() => held.peek() === own && (held.value = undefined));
}

/** What is left of an entry such as `7`, `7-9` or `7:mutant` once a point is taken back. */
function without(entry: string, key: string): string[] {
  const [, from, to = from, column = ""] = /^(\d+)(?:-(\d+))?(:.*)?$/.exec(entry) ?? [];
  const row = Number(key.split(":")[0]);
  if (entry === key) return [];
  if (!(Number(from) <= row && row <= Number(to) && key.endsWith(column))) return [entry];
  const sides = [
    [Number(from), row - 1],
    [row + 1, Number(to)],
  ].filter(([first, last]) => first <= last);
  return sides.map((ends) => [...new Set(ends)].join("-") + column);
}

/** Excludes a point, or takes it back. */
export function toggleExcluded(key: string): void {
  const { excluded } = request.peek();
  const others = excluded.flatMap((entry) => without(entry, key));
  refit({ excluded: others.join() === excluded.join() ? [...excluded, key] : others });
}

export const errorAt = errorFinder(() => [model.value.error]);

function followSource(): (() => void) | void {
  const wanted = source.value;
  table.value = {};
  const refuse = (error: unknown): void => {
    const message = error instanceof Interrupted ? t("it could not be read: it may be damaged") : messageOf(error);
    table.value = { refusal: { message } };
  };
  const take = ({ value: preview, error }: Answer<Preview>): void => {
    if (preview) dropUncertainties(preview);
    table.value = { preview, refusal: error };
  };
  if (wanted?.bytes) return settled(() => load(wanted), take, refuse);
}

let lastColumns: string[] = [];

/** The column of uncertainties goes when a table without it takes the place of the one that had it. */
function dropUncertainties({ columns }: Preview): void {
  const [{ sigma }, names] = [request.peek(), columns.map(({ name }) => name)];
  if (lastColumns.includes(sigma) && !names.includes(sigma)) {
    amendRequest({ sigma: "", absoluteSigma: false });
    notify("link", t("This table has no column {sigma}, so all rows count alike.", { sigma }));
  }
  lastColumns = names;
}

/** Ranges whose names have left the model. They wait in case the names come back, as they do during typing. */
let setAside = { id: "", ranges: [] as Range[] };

/** `Km`, `Km[enzyme]` and `Km[WT]` are all ranges of `Km[enzyme]`. */
export function isRangeOf(parameters: string[], name: string): boolean {
  return parameters.some((own) => own === name || (stemOf(own) !== own && stemOf(own) === name.split("[")[0]));
}

/** Leaves the request with just the ranges of these parameters. */
function matchRanges(parameters: string[]): void {
  const [{ ranges }, { report }] = [request.peek(), result.peek() ?? {}];
  const waiting = setAside.id === current.id.peek() ? setAside.ranges : [];
  const all = [...ranges, ...waiting.filter(({ name }) => ranges.every((range) => range.name !== name))];
  const wanted = all.filter(({ name }) => isRangeOf(parameters, name));
  setAside = { id: current.id.peek(), ranges: all.filter((range) => !wanted.includes(range)) };
  if (JSON.stringify(wanted) === JSON.stringify(ranges)) return;
  amendRequest({ ranges: wanted });
  // The range of no parameter had no part in the result.
  if (report && wanted.every((range) => ranges.includes(range))) {
    keepResult({ id: current.id.peek(), link: searchedLink.peek(), report });
  }
}

/** The requests that this tab has fitted. A document keeps only its latest one's result. */
const fitted = new Set<string>();

/** Back to a fit that had a curve shows that again. */
function restoreResult(): void {
  const isEarlier = current.status.peek() === "earlier";
  if (isEarlier && fitted.has(keyOfRequest()) && !result.peek()) void runSearch({ onlyLooks: true });
}

function followRequest(): (() => void) | void {
  const asked = request.value;
  const { preview } = table.value;
  const blank = { lines: [], parameters: [], compared: [] };
  if (!preview) return void (model.value = blank);
  if (!asked.formula.trim()) {
    // Until there is a model, the first of the common ones says which columns to draw.
    const formula = commonModels.value.at(0)?.formula ?? "";
    const standIn = { ...blankOf("fit").request, formula, skipBadRows: true };
    return settled(
      () => withTable((api) => api.checkRequest(standIn)),
      ({ plot: { value, error } }) => (model.value = { ...blank, plot: value, error: error?.question && error }),
    );
  }
  return settled(
    () => withTable((api) => api.checkRequest(asked)),
    ({ model: { value, error }, plot: rows, preview: chosen }) => {
      // The last good reading stays while a formula is half typed.
      const last = model.peek();
      const { lines, parameters, compared } = value ?? last;
      model.value = { lines, parameters, compared, plot: value ? rows.value : last.plot, error: error ?? rows.error };
      if (value) matchRanges([...parameters, ...compared]);
      if (!model.peek().error) restoreResult();
      // The model's names may have chosen another of the file's tables.
      if (JSON.stringify(chosen) !== JSON.stringify(preview)) table.value = { preview: chosen };
    },
  );
}

/** Follows the table and the model until the function that it returns is called. */
export function followFit(): () => void {
  const effects = [effect(followSource), effect(followRequest)];
  return () => effects.forEach((end) => end());
}

export async function run(): Promise<void> {
  if (!table.peek().preview) return;
  const prepare = async (): Promise<boolean> => {
    const asked = request.peek();
    const { value } = (await withTable((api) => api.checkRequest(asked))).model;
    if (asked !== request.peek()) return false;
    if (value) matchRanges([...value.parameters, ...value.compared]);
    fitted.add(keyOfRequest());
    return true;
  };
  await runSearch({ prepare });
}
