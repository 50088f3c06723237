// Finished runs. A run is stored under all that decides it, so whoever writes it writes the same text:
// two tabs cannot corrupt each other, and any plan reuses any run that was made here. Only a second line, which
// Lab adds with the run's time, may differ.

import { unwrap } from "idb";
import { readMap, readPlan } from "../wasm/full.js";
import { type CellKey, type Doc, type RunKey, transact, type Transaction } from "./database.ts";
import { type MapView, type Plan } from "../core/generated.ts";

/** Runs are read in about these numbers, so that the page stays lively. */
const RUNS_AT_ONCE = 1000;

/** The runs of a plan or a map. */
export type Grid = Pick<Plan, "cells" | "runs">;

function runsOf(origin: string, cell: CellKey, first: number, last: number): IDBKeyRange {
  return IDBKeyRange.bound([origin, ...cell, first], [origin, ...cell, last]);
}

/** Hands over the stored lines, a few cells at a time, until `take` returns false. */
export async function loadRuns(
  origin: string,
  { cells, runs }: Grid,
  take: (lines: string[]) => boolean | Promise<boolean>,
): Promise<void> {
  const step = Math.ceil(RUNS_AT_ONCE / Math.max(runs, 5));
  for (let first = 0; first < cells.length; first += step) {
    const read = await transact(["runs"], "readonly", (transaction) => {
      const store = transaction.objectStore("runs");
      return Promise.all(cells.slice(first, first + step).map((cell) => store.getAll(runsOf(origin, cell, 1, runs))));
    });
    if (!read || !(await take(read.value.flat()))) return;
  }
}

/** The lines of those of these runs that are stored. */
export async function findRuns(keys: RunKey[]): Promise<string[]> {
  const read = await transact(["runs"], "readonly", (transaction) => {
    const store = unwrap(transaction.objectStore("runs"));
    return keys.map((key) => store.get(key) as IDBRequest<string | undefined>);
  });
  return read?.value.flatMap(({ result }) => result ?? []) ?? [];
}

/** Returns whether they were stored. */
export async function storeRuns(runs: [RunKey, line: string][]): Promise<boolean> {
  for (let first = 0; first < runs.length; first += RUNS_AT_ONCE) {
    const written = await transact(["runs"], "readwrite", (transaction) => {
      // Waiting on the transaction alone spares a promise and an event for each run.
      const store = unwrap(transaction.objectStore("runs"));
      for (const [key, line] of runs.slice(first, first + RUNS_AT_ONCE)) store.put(line, key);
    });
    if (!written) return false;
  }
  return true;
}

function gridOf({ kind, link }: Doc): Grid {
  try {
    if (kind === "experiment") return readPlan(link) as Plan;
    if (kind === "map") return (readMap(link) as MapView).plan;
  } catch {
    // A plan that is refused has no runs.
  }
  return { cells: [], runs: 0 };
}

/** Deletes the runs of the `erased` documents, but for those that one of the `remaining` has. */
export function dropRuns(transaction: Transaction, erased: Doc[], remaining: Doc[]): void {
  const cellsOf = (document: Doc): { origin: string; cell: CellKey; runs: number; key: string }[] => {
    const [{ cells, runs }, { origin = "" }] = [gridOf(document), document];
    return cells.map((cell) => ({ origin, cell, runs, key: [origin, ...cell].join("\t") }));
  };
  const [doomed, needed] = [erased.flatMap(cellsOf), new Map<string, number>()];
  if (doomed.length === 0) return;
  for (const { key, runs } of remaining.flatMap(cellsOf)) needed.set(key, Math.max(needed.get(key) ?? 0, runs));
  const store = unwrap(transaction.objectStore("runs"));
  for (const { origin, cell, key } of doomed) store.delete(runsOf(origin, cell, (needed.get(key) ?? 0) + 1, Infinity));
}
