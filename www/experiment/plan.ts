import { type DataFile, fetchDataFile } from "../core/data-files.ts";
import type { Plan } from "../core/generated.ts";
import type { Doc } from "../store/database.ts";
import { documentsOf } from "../store/documents.ts";
import { readPlan as readPlanRaw, reportPart, upgradeLink } from "../wasm/full.js";

/** Throws the core's reason if the plan is refused. */
export function readPlan(link: string): Plan {
  return readPlanRaw(link) as Plan;
}

/** An upgraded link, less the options of its report. */
export function planPart(link: string): string {
  const part = reportPart(link);
  return part && link.endsWith(part) ? link.slice(0, -part.length) : link;
}

/** The stored experiments with this plan, whatever their reports show: first those made here, then those from files. */
export function experimentsWith(link: string): Doc[] {
  const found = documentsOf("experiment").filter((document) => planPart(upgradeLink(document.link)) === link);
  return [...found.filter(({ origin }) => !origin), ...found.filter(({ origin }) => origin)];
}

/** The stored experiment that a link stands for. A link says nothing of imports, nor of runs that came in a file. */
export function experimentOf(link: string): Doc | undefined {
  const plain = experimentsWith(planPart(link)).filter(({ imports, origin }) => !imports && !origin);
  return plain.find((document) => upgradeLink(document.link) === link);
}

/** The data that the runs with these indices need. */
export function dataFilesFor({ algorithms, cases }: Plan, indices: number[]): Promise<DataFile[]> {
  const files = new Set(indices.map((index) => cases[Math.floor(index / algorithms.length) % cases.length].dataFile));
  return Promise.all([...files].filter((file) => file !== undefined).map(fetchDataFile));
}

/** The index of one run in each cell. */
export function firstRuns({ algorithms, cases }: Plan): number[] {
  return Array.from({ length: algorithms.length * cases.length }, (_, index) => index);
}

/** The leading fields of a stored run. See `lab::log`. */
export function fieldsOf(line: string): {
  cell: [string, string, number];
  run: number;
  evaluations: number;
  best: number;
} {
  const [, algorithm, problem, dim, run, evaluations, best] = line.split("\t", 7);
  return {
    cell: [algorithm, problem, Number(dim)],
    run: Number(run),
    evaluations: Number(evaluations),
    best: Number(best),
  };
}
