// Work that the core does by itself: a run, and the links of Lab and Solve.

import { Slicer } from "../core/slices.ts";
import { SolveRun, dataFileOf, linkWarnings, SetupRuns, PlanRuns } from "../wasm/full.js";
import { asText, BENCHMARK, checkKeys, fitLinkOf, linkOf, SEARCH } from "./arguments.ts";
import { loadCore, loadPiece } from "./core.ts";
import { checkHosts, hostOf, nameOf, settingsOf } from "./modules.ts";
import { repeat, TURN_MS } from "./pace.ts";
import type {
  Control,
  ExperimentOptions,
  Fit,
  FitOptions,
  Linked,
  Progress,
  Row,
  RunOptions,
  RunResult,
  Solution,
} from "./types.ts";

/** Loads the core, and passes on what the page would say of the link. */
async function open(link: string | undefined): Promise<void> {
  await loadCore();
  for (const warning of link === undefined ? [] : linkWarnings(link)) console.warn(`evoscope: ${warning}`);
}

/**
 * Runs an algorithm on a benchmark problem, or repeats a Watch link.
 *
 * ```js
 * const { error } = await run({ algorithm: "eode", problem: "cec2014:9", dim: 30, evals: 300000, seed: 1 });
 * ```
 */
export async function run(options: (RunOptions | Linked) & Control): Promise<RunResult> {
  checkKeys(options, "link" in Object(options) ? ["link"] : [...SEARCH, ...BENCHMARK, "parameters"]);
  const { algorithm, parameters } = options as Partial<RunOptions>;
  const hosts = algorithm === undefined || typeof algorithm === "string" ? [] : [hostOf(nameOf(algorithm), algorithm)];
  const given = asText({
    ...options,
    algorithm: algorithm && (hosts.at(0)?.name ?? (algorithm as string)) + settingsOf(parameters),
  });
  const missing = "link" in given ? undefined : ["algorithm", "problem"].find((key) => !(key in given));
  if (missing) throw new TypeError(`the option ${missing} is missing: give algorithm, problem and dim, or else a link`);
  await open(given.link);
  await loadPiece(dataFileOf(given));
  const [runs, slicer] = [new SetupRuns(given, hosts), new Slicer()];
  const report = (): RunResult => {
    checkHosts(hosts);
    // The page could not open a link that names a module.
    return { ...(runs.report() as RunResult), ...(hosts.length > 0 && { link: "" }) };
  };
  try {
    await repeat(options, () => slicer.run(TURN_MS, (evaluations) => runs.work(evaluations)), report);
    return report();
  } finally {
    runs.free();
  }
}

/** Makes every run of a Lab or Map link, one after another. The link may name your own `algorithms` by their keys. */
export async function experiment(
  options: ExperimentOptions & Control<{ done: number; total: number }>,
): Promise<Row[]> {
  const link = linkOf(options, "algorithms");
  const hosts = Object.entries(options.algorithms ?? {}).map(([name, module]) => hostOf(name, module));
  await open(link);
  const [series, slicer, rows] = [new PlanRuns(link, hosts), new Slicer(), [] as Row[]];
  const total = series.total();
  const work = (evaluations: number): boolean => {
    const row = rows.length < total ? (series.work(evaluations) as Row | null) : null;
    checkHosts(hosts);
    if (row) rows.push(row);
    return rows.length === total;
  };
  try {
    await Promise.all(series.dataFiles().map(loadPiece));
    await repeat(
      options,
      () => slicer.run(TURN_MS, work),
      () => ({ done: rows.length, total }),
    );
    return rows;
  } finally {
    series.free();
  }
}

async function answer(link: string, table: Uint8Array | undefined, control: Control, files = false): Promise<unknown> {
  await open(link);
  const work = new SolveRun(link, table);
  const progress = (): Progress => {
    const [evaluations, best] = work.progress();
    return { evaluations, best };
  };
  try {
    await repeat(control, () => !work.advance(), progress);
    return files ? { ...(work.report() as object), files: work.files(link) as unknown } : work.report();
  } finally {
    work.free();
  }
}

/** Optimises the formula of a Solve link, such as `#/solve?minimize=x^2-x&var=x=-5..5`. */
export async function solve(options: Linked & Control): Promise<Solution> {
  return (await answer(linkOf(options), undefined, options)) as Solution;
}

/**
 * Fits a model, or that of a link, to `data`: a CSV or text file, or a workbook.
 *
 * ```js
 * const { parameters } = await fit({ model: "y = a*x^b", data: "x,y\n1,3\n2,12\n3,27" });
 * ```
 */
export async function fit(
  options: (FitOptions | Linked) & Control & { data?: string | Uint8Array | ArrayBuffer; files?: boolean },
): Promise<Fit> {
  const link = "model" in Object(options) ? fitLinkOf(options) : linkOf(options as Linked, "data", "files");
  const { data = "" } = options;
  const bytes = typeof data === "string" ? new TextEncoder().encode(data) : new Uint8Array(data);
  return (await answer(link, bytes, options, options.files)) as Fit;
}
