// Runs the search for the problem or the fit on show, a slice at a time.

import { signal } from "@preact/signals";
import type { Remote } from "comlink";
import type { Answer, Field, FieldError } from "../core/generated.ts";
import { reportFailure } from "../ui/failures.ts";
import { current, read, searchedLink, solveRequest } from "./request.ts";
import { keepResult, live, result } from "./result.ts";
import type { SolveApi } from "./solve.worker.ts";
import { withTable, worker } from "./worker.ts";

/** A long search stores its best this often. */
const KEEP_MS = 2000;

export const isRunning = signal(false);
/** What the search is doing, in words, if it says. */
export const activity = signal<string | undefined>(undefined);
let isStopWanted = false;

interface Hooks {
  /** Runs first, and may change the link. Returns whether to go on. */
  prepare?: () => Promise<boolean>;
  /** The user did not ask for it, so it must leave the stored document as it is. */
  onlyLooks?: boolean;
  /** Moves an error about the link to its place in the form. */
  locate?: (error?: FieldError) => FieldError | undefined;
}

const indexOf = (field: Field): number | undefined => ("index" in field ? field.index : undefined);

/** Makes a function that finds the error about a field, among a form's own and then the search's. */
export function errorFinder(own: () => (FieldError | undefined)[]) {
  return (name: Field["name"], index?: number): FieldError | undefined =>
    [...own(), result.value?.error].find((each) => each?.field.name === name && indexOf(each.field) === index);
}

export function stop(): void {
  isStopWanted = true;
}

/** The search under way, and what it is of. */
let running: { key: string; ending: Promise<void> } | undefined;
export const keyOfRequest = (): string => current.id.peek() + searchedLink.peek();

/** A search of something else ends at its next slice, and this one then begins. */
export async function runSearch(hooks: Hooks): Promise<void> {
  const key = keyOfRequest();
  if (running?.key === key) return;
  const before = running?.ending;
  const begin = async (): Promise<void> => {
    if (before) await before;
    if (key !== keyOfRequest()) return;
    isStopWanted = false;
    isRunning.value = true;
    await search(hooks).catch(reportFailure);
    isRunning.value = false;
    activity.value = undefined;
  };
  const own = (running = { key, ending: begin() });
  await own.ending;
  if (running === own) running = undefined;
}

async function search({ prepare, onlyLooks, locate = (error) => error }: Hooks): Promise<void> {
  if (prepare && !(await prepare())) return;
  if (!onlyLooks) current.change({});
  const [of, key] = [{ id: current.id.peek(), link: searchedLink.peek() }, keyOfRequest()];
  live.value = of;
  const start = (api: Remote<SolveApi>): Promise<Answer<void>> => api.begin(read(of.link).solveRequest);
  const { error } = await (solveRequest.peek().fitting ? withTable(start) : worker.call(start));
  if (error) return void (live.value = { ...of, error: locate(error) });
  let keptAt = 0;
  try {
    for (let isDone = false; !isDone;) {
      const isCutShort = isStopWanted || keyOfRequest() !== key;
      const slice = await worker.call((api) => api.work(isCutShort));
      const { value: report, error } = slice.report ?? {};
      isDone = slice.isDone;
      if (slice.report) activity.value = slice.activity;
      if (report) live.value = { ...of, report };
      // To have found nothing by the time of a stop says nothing about the formula.
      else if (isDone) live.value = isCutShort ? undefined : { ...of, error: locate(error) };
      if (report && !isDone && performance.now() > keptAt + KEEP_MS) {
        keptAt = performance.now();
        keepResult({ ...of, report });
      }
    }
  } finally {
    const report = live.peek()?.report;
    if (report) keepResult({ ...of, report });
    else if (!live.peek()?.error) live.value = undefined;
  }
}
