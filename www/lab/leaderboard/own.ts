// The user's own entries. They are ordinary experiments, so they are stored, listed and deleted as those are.

import { signal } from "@preact/signals";
import type { Board, Imported, Numbering, Question } from "../../core/generated.ts";
import { t } from "../../core/translate.ts";
import { type Import, linesOf, replaceImports } from "../../experiment/imports.ts";
import { experimentsWith, readPlan } from "../../experiment/plan.ts";
import { ResultsWorker } from "../../experiment/results.ts";
import type { Answers } from "../../experiment/types.ts";
import type { Doc } from "../../store/database.ts";
import { documentsOf, newDocument, readContent, save } from "../../store/documents.ts";
import { loadRuns } from "../../store/runs.ts";
import { notify } from "../../ui/Notices.tsx";
import { allBoards, fitsOf, planLink } from "./boards.ts";

export interface Candidate {
  document: Doc;
  isEntered: boolean;
  /** Why its runs cannot be compared with the board's. */
  refusal?: string;
}

/** By the id of a document. */
const chosen = signal(new Map<string, boolean>());

export function setEntered(id: string, isEntered: boolean): void {
  chosen.value = new Map(chosen.peek()).set(id, isEntered);
}

/** The experiments with results on the board's problems. One that lacks some would narrow the board, so it must be chosen. */
export function candidatesFor(board: Board): Candidate[] {
  return documentsOf("experiment").flatMap((document) => {
    const { id, link, done, total, imports } = document;
    const fit = (done || imports) && fitsOf(link).find((one) => one.board === board.name);
    if (!fit) return [];
    const isWhole = fit.isWhole && (done ? done === total : imports !== undefined);
    return { document, refusal: fit.refusal, isEntered: !fit.refusal && (chosen.value.get(id) ?? isWhole) };
  });
}

async function importsOf(document?: Doc): Promise<Import[]> {
  return (document?.imports && ((await readContent(document.imports)) as Import[] | undefined)) || [];
}

/** Its stored runs and its imports. */
export async function resultsOf(document: Doc): Promise<string> {
  const parts = linesOf(await importsOf(document));
  await loadRuns(document.origin ?? "", readPlan(document.link), (lines) => parts.push(lines.join("")) > 0);
  return parts.join("");
}

/**
 * Keeps the files' runs in an experiment with no algorithm of ours, one for each protocol. Returns a question, and
 * imports nothing, if they can be read in more than one way.
 */
export async function importFiles(board: Board, files: File[], answers: Answers): Promise<Question | void> {
  const dims = allBoards.value.filter(({ foundUnder }) => foundUnder.includes(board.protocol)).map(({ dim }) => dim);
  const { link } = readPlan(planLink(board, { dim: dims.join() }));
  const reader = new ResultsWorker();
  try {
    await reader.ask((api) => api.plan(link));
    const read = (files: File[], numbering?: Numbering): Promise<Imported | Question> =>
      reader.ask<Imported | Question>((api) => api.readUploads(files, { ...answers, numbering }));
    const imported = await read(files, answers.numbering);
    if ("cause" in imported) return imported;
    const stored = experimentsWith(link).find(({ origin }) => !origin);
    const next = { files: files.map(({ name }) => name), numbering: answers.numbering, lines: imported.lines };
    const imports = await replaceImports(await importsOf(stored), next, files, read);
    await reader.ask((api) => api.add(linesOf(imports).join("")));
    const name = t("Imported results for {protocol}", { protocol: board.protocolTitle });
    const document = save(stored ?? newDocument("experiment", link, { name }), { updated: Date.now() }, { imports });
    setEntered(document.id, true);
    notify("lab", t("The files were imported."), imported.notes);
  } finally {
    reader.close();
  }
}
