// The page's own types for an experiment. The core's are in `core/generated.ts`.

import type { Numbering } from "../core/generated.ts";

export type ResultIndex = [column: number, caseIndex: number];

/** How files are to be imported: their numbering, and any of the `Choices`. */
export type Answers = { numbering?: Numbering } & Partial<Record<string, string>>;
