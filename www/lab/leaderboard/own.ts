// The user's own entries. They are ordinary experiments, so they are stored, listed and deleted as those are.

import type { Board, Imported, Numbering, Question } from "../../core/generated.ts";
import { t } from "../../core/translate.ts";
import { type Import, linesOf, replaceImports } from "../../experiment/imports.ts";
import { experimentsWith, readPlan } from "../../experiment/plan.ts";
import { ResultsWorker } from "../../experiment/results.ts";
import type { Answers } from "../../experiment/types.ts";
import type { Doc } from "../../store/database.ts";
import { documentOf, documentsOf, newDocument, readContent, save } from "../../store/documents.ts";
import { loadRuns } from "../../store/runs.ts";
import { notify } from "../../ui/Notices.tsx";
import { allBoards, fitsOf, planLink } from "./boards.ts";

export interface Candidate {
  document: Doc;
  isEntered: boolean;
  /** Why its runs cannot be compared with the board's. */
  refusal?: string;
}

export function setEntered(id: string, isEntered: boolean): void {
  const document = documentOf(id);
  if (document) save(document, { isEntered });
}

/** The experiments with results on the board's problems. One that lacks some would narrow the board, so it must be chosen. */
export function candidatesFor(board: Board): Candidate[] {
  return documentsOf("experiment").flatMap((document) => {
    const { link, done, total, imports, isEntered } = document;
    const fit = (done || imports) && fitsOf(link).find((one) => one.board === board.name);
    if (!fit) return [];
    const isWhole = fit.isWhole && (done ? done === total : imports !== undefined);
    return { document, refusal: fit.refusal, isEntered: !fit.refusal && (isEntered ?? isWhole) };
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
 * Keeps the files' runs in an experiment with no algorithm of ours, one for each method, so that each can be left out.
 * Returns a question, and imports nothing, if they can be read in more than one way.
 */
export async function importFiles(board: Board, files: File[], answers: Answers): Promise<Question | void> {
  const dims = allBoards.value.filter(({ foundUnder }) => foundUnder.includes(board.protocol)).map(({ dim }) => dim);
  const linkIn = (dims: number[]): string => readPlan(planLink(board, { dim: dims.join() })).link;
  const reader = new ResultsWorker();
  try {
    await reader.ask((api) => api.plan(linkIn(dims)));
    const read = (files: File[], numbering?: Numbering): Promise<Imported | Question> =>
      reader.ask<Imported | Question>((api) => api.readUploads(files, { ...answers, numbering }));
    const imported = await read(files, answers.numbering);
    if ("cause" in imported) return imported;
    const [link, algorithms] = [linkIn(imported.dims), imported.algorithms.join(", ")];
    const stored = experimentsWith(link).find(({ origin, methods }) => !origin && methods === algorithms);
    const next = { files: files.map(({ name }) => name), numbering: answers.numbering, lines: imported.lines };
    const imports = await replaceImports(await importsOf(stored), next, files, read);
    await reader.ask((api) => api.add(linesOf(imports).join("")));
    const name = t("{algorithms}, imported for {protocol}", { algorithms, protocol: board.protocolTitle });
    const document = stored ?? newDocument("experiment", link, { name, methods: algorithms });
    save(document, { updated: Date.now(), isEntered: true }, { imports });
    notify("lab", t("The files were imported."), imported.notes);
  } finally {
    reader.close();
  }
}
