// The experiment on show. Its plan is a link: controls write one, and the core reads it back.
// It outlives the view, so it goes on while the user looks at a run in Watch.

import { computed } from "@preact/signals";
import type { Plan } from "../core/generated.ts";
import { t } from "../core/translate.ts";
import { offer, withCode } from "../core/scripts.ts";
import { Experiment } from "../experiment/experiment.ts";
import { readExperiment } from "../experiment/exports.ts";
import { type Import, linesOf } from "../experiment/imports.ts";
import { experimentOf, experimentsWith, planPart } from "../experiment/plan.ts";
import type { Doc } from "../store/database.ts";
import { documentOf, documentsOf, newDocument, newId, readContent, save } from "../store/documents.ts";
import { loadRuns } from "../store/runs.ts";
import { count } from "../ui/format.ts";
import { dismiss, notify } from "../ui/Notices.tsx";
import { linkPairs, reportPart, upgradeLink } from "../wasm/full.js";

const OPENING =
  "#/lab?algorithm=de&algorithm=eode&algorithm=eda-md&algorithm=lshade&problem=cec2017:5-14&dim=10&runs=15&target=1e-8&seed=1";

export const experiment = new Experiment();
export const { current, reading } = experiment;

// What was said of one experiment does not hold for the next.
current.id.subscribe(() => dismiss("lab"));

reading.subscribe(({ plan }) => plan?.scripts.forEach((script) => offer(script)));

const pairs = computed(() => linkPairs(current.link.value) as [string, string][]);

export function valuesOf(key: string): string[] {
  return pairs.value.filter(([name]) => name === key).map(([, value]) => value);
}

function openLink(fragment: string, id: string): Doc {
  const link = upgradeLink(fragment);
  return id ? newDocument("experiment", link, { id }) : (experimentOf(link) ?? save(newDocument("experiment", link)));
}

/** Follows the address until the function that it returns is called. */
export function openSession(): () => void {
  const stopFollowing = current.follow({
    view: "lab",
    address: () => current.link.value,
    linkIn: (fragment) => fragment,
    open: openLink,
    latest: () => documentsOf("experiment")[0] ?? newDocument("experiment", OPENING),
  });
  return () => {
    stopFollowing();
    dismiss("lab");
  };
}

export function openBlank(): void {
  current.visit(newDocument("experiment", OPENING));
}

const KEYS = [
  "algorithm",
  "code",
  "problem",
  "moved",
  "was",
  "dim",
  "runs",
  "protocol",
  "evals",
  "generations",
  "target",
  "seed",
] as const;
export type PlanChanges = Partial<Record<(typeof KEYS)[number], string | string[] | undefined>>;

type Pair = [key: string, value: string];

const written = (pairs: Pair[]): string => pairs.map(([key, value]) => `&${key}=${encodeURIComponent(value)}`).join("");
const reportPairs = (): Pair[] => linkPairs(`#/lab?${reportPart(current.link.peek())}`) as Pair[];

/** The plan's link after these changes. */
export function linkAfter(changes: PlanChanges): string {
  const values = (key: keyof PlanChanges): string[] => (key in changes ? [changes[key] ?? []].flat() : valuesOf(key));
  return withCode(`#/lab?v=2${written(KEYS.flatMap((key) => values(key).map((value): Pair => [key, value])))}`);
}

/** The report's options follow an algorithm whose settings change, and leave with one that is removed. */
function followed(options: Pair[], before: string[], after: string[]): Pair[] {
  return options.flatMap(([key, value]): Pair[] => {
    const isNamed = (name: string): boolean => (key === "rename" ? value.startsWith(`${name}=`) : value === name);
    const place = before.findIndex((name) => isNamed(name) && !after.includes(name));
    if (place < 0) return [[key, value]];
    const [old, next] = [before[place], after.length === before.length ? after[place] : ""];
    const isSame = next.split(",")[0] === old.split(",")[0] && !next.includes("..");
    return isSame ? [[key, next + value.slice(old.length)]] : [];
  });
}

/** Changes some of the report's options, or with `undefined` all. No run depends on them, so no copy is made. */
export function editReport(changes?: Record<string, string | string[] | undefined>): undefined {
  const kept = reportPairs().filter(([key]) => changes && !(key in changes));
  const added = Object.entries(changes ?? {}).flatMap(([key, values]) =>
    [values ?? []].flat().map((value): Pair => [key, value]),
  );
  const link = upgradeLink(planPart(current.link.peek()) + written([...kept, ...added]));
  if (link !== current.link.peek()) current.step(() => current.change({ link }), "report");
}

/** Whether it has no results, but for those that the experiment it was copied from still has. */
function isDraft({ done, imports, copyOf }: Doc): boolean {
  const original = documentOf(copyOf);
  return (original !== undefined && !original.deleted) || (!done && !imports);
}

/**
 * Changes some keys, or with `undefined` removes them. An edited plan is of today's revisions and of no paper.
 * An experiment with results stays as it is, and a copy takes the change.
 */
export function edit(changes: PlanChanges, control?: string): undefined {
  const options = written(
    followed(reportPairs(), valuesOf("algorithm"), [changes.algorithm ?? valuesOf("algorithm")].flat()),
  );
  const [link, stored] = [upgradeLink(linkAfter(changes) + options), current.stored.peek()];
  if (link === current.link.peek()) return;
  const asCopy = stored !== undefined && !isDraft(stored);
  const fields = { link, done: undefined, total: undefined, copyOf: asCopy ? stored.id : stored?.copyOf };
  current.step(() => current.changeOrReturn(fields, asCopy), control);
}

/** The stored experiment that has this plan, just these imports, and at least these runs. */
async function findStored(plan: Plan, runs: string[], imports: string[]): Promise<Doc | undefined> {
  for (const document of experimentsWith(plan.link)) {
    const own = linesOf(document.imports ? ((await readContent(document.imports)) as Import[]) : []);
    if (own.toSorted().join() !== imports.toSorted().join()) continue;
    const lacking = new Set(runs);
    await loadRuns(document.origin ?? "", plan, (lines) => {
      for (const line of lines) lacking.delete(line.slice(0, line.indexOf("\n") + 1));
      return lacking.size > 0;
    });
    if (lacking.size === 0) return document;
  }
  return undefined;
}

export async function openFile(file: File): Promise<void> {
  const { plan, lines, damaged } = await readExperiment(file);
  const [runs, imported] = ["run\t", "import\t"].map((kind) => lines.filter((line) => line.startsWith(kind)));
  const stored = await findStored(plan, runs, imported);
  const imports = imported.length > 0 ? [{ files: [], lines: imported.join("") }] : undefined;
  dismiss("lab");
  current.visit(stored ?? save(newDocument("experiment", plan.link, { origin: newId() }), {}, { imports }));
  if (!stored) await experiment.adopt(runs);
  if (damaged > 0) notify("lab", t("Torn or damaged lines were left out: {damaged}.", { damaged: count(damaged) }));
}
