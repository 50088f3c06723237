// Holds the results, so that statistics, pictures and exports never hold up the page.

import { Zip, ZipDeflate } from "fflate";
import type {
  BiasView,
  ExportFormat,
  ExportWork,
  FigureSpec,
  Findings,
  Imported,
  Leaderboard,
  Question,
  RunResult,
  Status,
  Table,
  TextFile,
} from "../core/generated.ts";
import { serve } from "../core/serve.ts";
import type { Answers, ResultIndex } from "./types.ts";
import init, { Ranking, Studies, fileBytes, installMessages, supplyData } from "../wasm/full.js";

let held: Studies | undefined;
const studies = (): Studies => (held ??= new Studies());

let ranking: Ranking | undefined;

let archive: { zip: Zip; chunks: Blob[] };

const api = {
  read: (bytes: Uint8Array): void => studies().read(bytes),
  clear(): void {
    held?.free();
    held = undefined;
  },
  plan: (link: string): void => studies().plan(link),
  choose: (link: string): string[] => studies().choose(link),
  add: (lines: string): void => studies().add(lines),
  status: (part = 0): Status => studies().status(part) as Status,
  missing: (): Uint32Array => studies().missing(),
  findings: (): Findings => studies().findings() as Findings,
  verdicts: (): Blob => new Blob([studies().verdicts()]),
  warnings: (): string[] => studies().warnings(),
  bias: (): BiasView => studies().bias() as BiasView,
  runs: (part: number, [column, caseIndex]: ResultIndex): RunResult[] =>
    studies().runs(part, column, caseIndex) as RunResult[],
  figure: (part: number, figure: FigureSpec, width?: number): string | undefined =>
    studies().figure(part, figure, width),

  /** The table with this title or else the first, with at most so many of its main rows; and how many it has. */
  table(which: string, most: number): { table: Table; length: number; titles: string[] } {
    const tables = studies().tables() as Table[];
    const table = tables.find(({ title }) => title === which) ?? tables[0];
    const rows = table.rows.filter((row, place) => place < most || row.kind === "total");
    return { table: { ...table, rows }, length: table.rows.length, titles: tables.map(({ title }) => title) };
  },

  /** A board's record, with the results of the user's `own` experiments. */
  rank(board: string, files: Uint8Array[], own: { link: string; lines: string }[]): Leaderboard {
    ranking?.free();
    // A damaged file must not leave the freed one here.
    ranking = undefined;
    ranking = new Ranking(board, files);
    for (const { link, lines } of own) ranking.enter(link, lines);
    return ranking.rank() as Leaderboard;
  },
  show: (part: number, algorithms: string[]): string[] => ranking?.show(studies(), part, algorithms) ?? [],

  async readUploads(files: File[], { numbering, ...choices }: Answers): Promise<Imported | Question> {
    const contents = await Promise.all(files.map(async (file) => new Uint8Array(await file.arrayBuffer())));
    const names = files.map(({ name }) => name);
    return studies().readUploads(names, contents, numbering, choices) as Imported | Question;
  },

  write: (): Blob => new Blob([studies().write()]),
  lines: (): string[] =>
    studies()
      .write()
      .split(/(?<=\n)/),
  report: (format: string): Blob => new Blob([studies().report(format)]),
  exportWork: (format: ExportFormat): ExportWork => studies().exportWork(format) as ExportWork,

  beginZip(): void {
    const chunks: Blob[] = [];
    const zip = new Zip((error, chunk) => {
      if (error) throw error;
      chunks.push(new Blob([chunk]));
    });
    archive = { zip, chunks };
  },
  addToZip(files: TextFile[] | ExportFormat): void {
    const made = Array.isArray(files) ? files : (studies().files(files) as TextFile[]);
    for (const { path, text } of made) {
      const entry = new ZipDeflate(path);
      archive.zip.add(entry);
      entry.push(fileBytes(path, text), true);
    }
  },
  endZip(): Blob {
    archive.zip.end();
    return new Blob(archive.chunks.splice(0), { type: "application/zip" });
  },
};

export type ResultsApi = typeof api;
serve(api, { init, installMessages, supplyData });
