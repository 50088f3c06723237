// The experiment on show. Its plan is a link: controls write one, and the core reads it back.
// It outlives the view, so it goes on while the user looks at a run in Watch.

import { computed } from "@preact/signals";
import type { Plan } from "../core/generated.ts";
import { t } from "../core/translate.ts";
import { offer, withCode } from "../core/scripts.ts";
import { Experiment } from "../experiment/experiment.ts";
import { readExperiment } from "../experiment/exports.ts";
import { type Import, linesOf } from "../experiment/imports.ts";
import { experimentOf, experimentsWith } from "../experiment/plan.ts";
import type { Doc } from "../store/database.ts";
import { documentOf, documentsOf, newDocument, newId, readContent, save } from "../store/documents.ts";
import { loadRuns } from "../store/runs.ts";
import { count } from "../ui/format.ts";
import { dismiss, notify } from "../ui/Notices.tsx";
import { linkPairs, upgradeLink } from "../wasm/full.js";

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
  const written = KEYS.flatMap((key) => {
    const values = key in changes ? [changes[key] ?? []].flat() : valuesOf(key);
    return values.map((value) => `&${key}=${encodeURIComponent(value)}`);
  });
  const [link, stored] = [upgradeLink(withCode(`#/lab?v=2${written.join("")}`)), current.stored.peek()];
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
      for (const line of lines) lacking.delete(line);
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
