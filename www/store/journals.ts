// The journal of a search on a program or a Python function, as a document.

import { pushAddress } from "../core/address.ts";
import { t } from "../core/translate.ts";
import { dismiss, notify } from "../ui/Notices.tsx";
import { OpenJournal } from "../wasm/full.js";
import type { Doc } from "./database.ts";
import { documentsOf, newDocument, readContent, save } from "./documents.ts";
import type { JournalSummary } from "../core/generated.ts";

/** It carries nothing: a journal stays on the device. */
export const JOURNAL_LINK = "#/journal?v=1";

const LARGEST_JOURNAL_MB = 50;

export const isJournal = async (file: File): Promise<boolean> =>
  (await file.slice(0, 20).text()).startsWith("evoscope-journal");

/** The stored journal that `text` goes on from, so that looking at a search again leaves one document. */
async function earlierVersion(text: string): Promise<Doc | undefined> {
  for (const document of documentsOf("journal").filter(({ table }) => table)) {
    const stored = (await readContent(document.table!)) as string | undefined;
    if (stored && text.startsWith(stored.slice(0, stored.lastIndexOf("\n")))) return document;
  }
  return undefined;
}

function summaryOf(text: string): JournalSummary {
  const journal = new OpenJournal(text);
  const summary = journal.summary() as JournalSummary;
  journal.free();
  return summary;
}

export async function openJournal(file: File): Promise<void> {
  const refuse = (reason: string): void => notify("link", t("{name} cannot be opened.", { name: file.name }), [reason]);
  if (file.size > LARGEST_JOURNAL_MB * 1e6) {
    return refuse(t("The limit for a journal is {size} MB.", { size: LARGEST_JOURNAL_MB }));
  }
  const text = await file.text();
  let summary: JournalSummary;
  try {
    summary = summaryOf(text);
  } catch (error) {
    return refuse((error as Error).message);
  }
  dismiss("link");
  const document = (await earlierVersion(text)) ?? newDocument("journal", JOURNAL_LINK);
  const fields = { file: summary.command || file.name, done: summary.evaluations, updated: Date.now() };
  pushAddress(JOURNAL_LINK, "", save(document, fields, { table: text }).id);
}
