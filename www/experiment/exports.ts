// Everything that Lab hands to the user as a file, and the file that it takes back.

import type { ExportFormat, Plan } from "../core/generated.ts";
import { t } from "../core/translate.ts";
import { download } from "../ui/download.ts";
import type { Experiment } from "./experiment.ts";
import { dataFilesFor, firstRuns, readPlan } from "./plan.ts";
import { Pool } from "./pool.ts";
import { failureNotice, ResultsWorker } from "./results.ts";

export const REPORTS = {
  runs: { title: t("Runs, CSV"), file: "runs.csv" },
  csv: { title: t("Statistics, CSV"), file: "statistics.csv" },
  markdown: { title: "Markdown", file: "tables.md" },
  latex: { title: "LaTeX", file: "tables.tex" },
};

export async function saveExperiment(results: ResultsWorker): Promise<void> {
  download("experiment.runs.txt", await results.ask((api) => api.write()));
}

/** Saves the experiment, once that is open. */
export function downloaderOf({ results, plan }: Experiment): (() => void) | undefined {
  return plan.value && (() => void saveExperiment(results).catch(failureNotice(t("It could not be saved."))));
}

export async function saveReport(results: ResultsWorker, format: keyof typeof REPORTS): Promise<void> {
  download(REPORTS[format].file, await results.ask((api) => api.report(format)));
}

interface ExportControl {
  stop: AbortSignal;
  onShare: (share: number) => void;
}

export async function saveArchive(
  results: ResultsWorker,
  plan: Plan,
  format: ExportFormat,
  { stop, onShare }: ExportControl,
): Promise<void> {
  await results.ask((api) => api.beginZip());
  const { needsData, batches } = await results.ask((api) => api.exportWork(format));
  await results.ask((api) => api.addToZip(format), await dataFilesFor(plan, needsData ? firstRuns(plan) : []));
  let done = 0;
  await new Pool(plan, stop).replay(format, batches, async (files) => {
    await results.ask((api) => api.addToZip(files));
    onShare(++done / batches.length);
  });
  const zip = await results.ask((api) => api.endZip());
  if (!stop.aborted) download(`experiment-${format}.zip`, zip);
}

/** A saved experiment's plan and sound lines. It is read apart, so a bad file disturbs nothing. */
export async function readExperiment(file: File): Promise<{ plan: Plan; lines: string[]; damaged: number }> {
  const reader = new ResultsWorker();
  try {
    const bytes = new Uint8Array(await file.arrayBuffer());
    await reader.ask((api) => api.read(bytes));
    const { link, damaged } = await reader.ask((api) => api.status(0));
    return { plan: readPlan(link), lines: (await reader.ask((api) => api.lines())).slice(2), damaged };
  } finally {
    reader.close();
  }
}
