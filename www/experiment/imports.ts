// Other programs' results, as an experiment's document holds them.

import type { Imported, Numbering, Question } from "../core/generated.ts";

/** The files that were imported together. Their names are unknown if the runs came with a saved experiment. */
export interface Import {
  files: string[];
  numbering?: Numbering;
  /** The stored lines of their runs. */
  lines: string;
}

type Read = (files: File[], numbering?: Numbering) => Promise<Imported | Question>;

const split = (lines: string): string[] => lines.match(/.*\n/g) ?? [];
/** A run's time has the same as the run. */
const cellOf = (line: string): string => line.split("\t", 4).slice(1).join("\t");

export function linesOf(imports: Import[] = []): string[] {
  return imports.flatMap(({ lines }) => split(lines));
}

/** The earlier imports without what `next` replaces: its cells, and the cells that its files had before. */
export async function replaceImports(earlier: Import[], next: Import, files: File[], read: Read): Promise<Import[]> {
  const kept: Import[] = [];
  for (const old of earlier) {
    const again = files.filter(({ name }) => old.files.includes(name));
    // A file that fell outside the experiment under the other numbering is refused, and had no cell.
    const before = (file: File): Promise<string> =>
      read([file], old.numbering ?? "code").then(
        (imported) => ("lines" in imported ? imported.lines : ""),
        () => "",
      );
    const moved = old.numbering === next.numbering ? [] : await Promise.all(again.map(before));
    const cells = new Set(split(next.lines + moved.join("")).map(cellOf));
    const lines = split(old.lines).filter((line) => !cells.has(cellOf(line)));
    const others = old.files.filter((name) => !next.files.includes(name));
    if (lines.length > 0) kept.push({ ...old, files: others, lines: lines.join("") });
  }
  return [...kept, next];
}
