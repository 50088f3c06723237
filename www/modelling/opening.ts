// The ways to a problem or a fit: a link, an example, a file. Each leads to a document of its own.

import { effect, signal } from "@preact/signals";
import { linkRefusal } from "../core/address.ts";
import type { SolveRequest, Statement } from "../core/generated.ts";
import { t } from "../core/translate.ts";
import type { Doc } from "../store/database.ts";
import { fileNameOf } from "../store/describe.ts";
import { documentOf, documentsOf, newDocument, readContent, save } from "../store/documents.ts";
import { isJournal, openJournal } from "../store/journals.ts";
import { dismiss, notify, tellOfLink } from "../ui/Notices.tsx";
import { upgradeLink } from "../wasm/full.js";
import { save as saveText } from "./exports.ts";
import {
  addressOfRequest,
  current,
  linkOf,
  read,
  sharedLink,
  solveRequest,
  source,
  UNNAMED_TABLE,
  wholeLink,
} from "./request.ts";
import { result } from "./result.ts";

type ModellingKind = "problem" | "fit";

interface StoredFile {
  name: string;
  bytes: Uint8Array;
}

const OPENING =
  "#/solve?minimize=(x^2 + y^2)/8 + sin(2x) cos(2y)&var=x=-4..4&var=y=-4..4&subject-to=(x + 1)^2 + y^2 >= 6";

const LARGEST_TABLE_MB = 100;

export const TOO_BIG = t("This is too big for a link. Save it as a file to pass it on.");

export const blank = (kind: ModellingKind): SolveRequest => ({
  ...read("#/solve").solveRequest,
  fitting: kind === "fit",
});

export function unsaved(solveRequest: SolveRequest, fields?: Partial<Doc>): Doc {
  return newDocument(solveRequest.fitting ? "fit" : "problem", linkOf(solveRequest), fields);
}

/** Without a `file`, only those that hold no table: a link says nothing of one that it does not carry. */
function storedWith(solveRequest: SolveRequest, file?: string): Doc[] {
  const link = linkOf(solveRequest);
  return documentsOf("problem", "fit").filter(
    (document) => document.file === file && upgradeLink(document.link) === link,
  );
}

async function storedFit(solveRequest: SolveRequest, { name, bytes }: StoredFile): Promise<Doc | undefined> {
  for (const document of storedWith(solveRequest, name)) {
    const stored = (await readContent(document.table!)) as Uint8Array | undefined;
    if (stored?.length === bytes.length && stored.every((byte, k) => byte === bytes[k])) return document;
  }
  return undefined;
}

function documentWith(solveRequest: SolveRequest, name = ""): Doc {
  return storedWith(solveRequest)[0] ?? save(unsaved(solveRequest, { name }));
}

export async function fitWith(solveRequest: SolveRequest, table: StoredFile, fields?: Partial<Doc>): Promise<Doc> {
  return (
    (await storedFit(solveRequest, table)) ??
    save(unsaved(solveRequest, { ...fields, file: table.name }), {}, { table: table.bytes })
  );
}

function openLink(fragment: string, id: string): Doc | Promise<Doc> {
  const { solveRequest, file, bytes, ...remarks } = read(fragment);
  tellOfLink(remarks);
  if (solveRequest.fitting && bytes.length > 0)
    return fitWith(solveRequest, { name: file || UNNAMED_TABLE, bytes }, { sharesTable: true });
  return id ? unsaved(solveRequest, { id }) : documentWith(solveRequest);
}

/** The last document of each kind that this tab showed. */
const lastShown = new Map<Doc["kind"], Doc>();

function latest(kind: ModellingKind): Doc {
  const last = lastShown.get(kind);
  const shown = documentOf(last?.id) ?? last;
  if (shown && !shown.deleted) return shown;
  return documentsOf(kind)[0] ?? unsaved(kind === "fit" ? blank(kind) : read(OPENING).solveRequest);
}

/** `#/fit` and `#/solve/problem` ask for a kind of document, and `#/solve` for the last of either. */
const kindIn = (fragment: string): ModellingKind | undefined =>
  (["fit", "problem"] as const).find((kind) => fragment.toLowerCase().includes(`/${kind}`));

/** Follows the address until the function that it returns is called. */
export function openSession(): () => void {
  const endings = [
    current.follow({
      view: "solve",
      address: addressOfRequest,
      linkIn: (fragment) => linkOf(read(fragment).solveRequest),
      open: openLink,
      latest: (fragment) => {
        const kind = kindIn(fragment);
        return kind ? latest(kind) : (documentsOf("problem", "fit")[0] ?? latest("problem"));
      },
      suits: (fragment, { kind }) => (kindIn(fragment) ?? kind) === kind,
    }),
    effect(() => {
      const document = current.document.value;
      if (document) lastShown.set(document.kind, document);
      linkRefusal.value = sharedLink.value === undefined ? TOO_BIG : undefined;
    }),
  ];
  return () => {
    endings.forEach((end) => end());
    linkRefusal.value = undefined;
  };
}

export function switchTo(kind: ModellingKind): void {
  current.visit(latest(kind));
}

export function openBlank(): void {
  current.visit(unsaved(blank(solveRequest.peek().fitting ? "fit" : "problem")));
}

export function openExample(title: string, statement: Statement): void {
  current.visit(documentWith({ ...blank("problem"), statement }, title));
}

/** The model on show, for another table. That has other rows, and other headings. */
export function modelAlone(): SolveRequest {
  return { ...blank("fit"), request: { ...solveRequest.peek().request, skipBadRows: false, excluded: [] } };
}

export async function openTable(table: StoredFile): Promise<void> {
  dismiss("link");
  if (!solveRequest.peek().fitting || source.peek()) return current.visit(await fitWith(modelAlone(), table));
  const id = current.id.peek();
  const stored = await storedFit(solveRequest.peek(), table);
  if (stored) current.visit(stored);
  else if (current.id.peek() !== id || source.peek()) await openTable(table);
  else current.step(() => current.change({ file: table.name }, { table: table.bytes }));
}

/** A saved file holds no result, so its search is run on opening. This is the id of the document that waits for that. */
export const awaitingRun = signal("");

/** A saved problem or fit, a journal, or else a table. Its bytes are copied, since the file may change on disk. */
export async function openFile(file: File): Promise<void> {
  if (await isJournal(file)) return openJournal(file);
  const isSaved = /^\W*#\/solve\?/.test(await file.slice(0, 20).text());
  // A link spends up to three characters on each byte of its table.
  if (file.size > (isSaved ? 3.01 : 1) * LARGEST_TABLE_MB * 1e6) {
    return notify("link", t("{name} is too large.", { name: file.name }), [
      t("The limit for a table is {size} MB.", { size: LARGEST_TABLE_MB }),
    ]);
  }
  if (!isSaved) return openTable({ name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) });
  const { solveRequest, file: name, bytes, ...remarks } = read(await file.text());
  tellOfLink(remarks);
  const hasTable = solveRequest.fitting && bytes.length > 0;
  current.visit(
    hasTable ? await fitWith(solveRequest, { name: name || file.name, bytes }) : documentWith(solveRequest),
  );
  const id = current.id.peek();
  await current.read("result");
  const isWhole = solveRequest.fitting ? hasTable && solveRequest.request.formula : solveRequest.statement.formula;
  if (isWhole && !result.peek()?.report) awaitingRun.value = id;
}

export function saveFile(): void {
  saveText(`${fileNameOf(current.document.peek()!)}.evoscope`, "text/plain", wholeLink());
}

/** The name of a file that is made from the result, such as `day1-fit`. */
export function resultName(noun: "fit" | "solution"): string {
  const document = current.document.peek()!;
  return document.name || document.file ? `${fileNameOf(document)}-${noun}` : noun;
}
