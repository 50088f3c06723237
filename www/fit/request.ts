// The fit on show: its model, and how its table is read.

import { batch, computed } from "@preact/signals";
import type { Choices, FitRequest } from "../core/generated.ts";
import { blank, fitWith, modelAlone, unsaved } from "../modelling/opening.ts";
import { current, edit, solveRequest, type } from "../modelling/request.ts";
import { keepResult, result } from "../modelling/result.ts";

export const UNCHOSEN: Choices = {
  sheet: "",
  table: "",
  encoding: "",
  separator: "",
  header: "",
  decimal: "",
  dates: "",
  times: "",
  midnight: "",
  hidden: "",
  summaries: "",
};

export const request = computed(() => solveRequest.value.request);

export function editRequest(changes: Partial<FitRequest>, control = ""): void {
  edit({ request: { ...request.peek(), ...changes } }, control);
}

/** A fit's result does not depend on its figure, so it stays. */
export function editFigure(key: string, value: string): void {
  edit({ figure: { ...solveRequest.peek().figure, [key]: value } }, key.endsWith("title") ? key : "");
  const { link, report } = result.peek() ?? {};
  if (link) keepResult({ id: current.id.peek(), link, report });
}

/** A change that follows from another, and so is no step in the history. */
export function amendRequest(changes: Partial<FitRequest>): void {
  batch(() => {
    const link = type({ request: { ...request.peek(), ...changes } });
    if (current.status.peek() === "latest") current.change({ link });
    else current.show(current.document.peek()!, link);
  });
}

/** A fit that has a result keeps its table, and a copy takes another of the file's. */
export function choose(changes: Partial<Choices>): void {
  const before = solveRequest.peek().choices;
  // Another reading has other bad rows, which the user has yet to see.
  const next = { choices: { ...before, ...changes }, request: { ...request.peek(), skipBadRows: false } };
  if (next.choices.table === before.table && next.choices.sheet === before.sheet) return edit(next);
  next.request.excluded = [];
  const hasResult = current.document.peek()!.result !== undefined;
  current.step(() => current.changeOrReturn({ link: type(next), result: undefined, summary: undefined }, hasResult));
}

/** The fit stays in the list as it is, with its table. */
export function removeTable(): void {
  current.remove(() => current.show(unsaved(modelAlone())));
}

export async function openSample(name: string, text: string, formula: string): Promise<void> {
  const empty = blank("fit");
  const table = { name, bytes: new TextEncoder().encode(text) };
  current.visit(await fitWith({ ...empty, request: { ...empty.request, formula } }, table));
}
