// Reads tables, paints problems and runs searches. The user's data never leaves it but for the page.

import type {
  Answer,
  CheckedFit,
  CheckedStatement,
  Cut,
  CutCurve,
  FitRequest,
  Look,
  Preview,
  SolveRequest,
  Statement,
} from "../core/generated.ts";
import { serve } from "../core/serve.ts";
import type { Report, Source, CutSurface } from "./types.ts";
import init, { checkStatement, paintStatement, installMessages, supplyData, SolveSession } from "../wasm/full.js";

const SLICE_MS = 30;

let made: SolveSession | undefined;
const session = (): SolveSession => (made ??= new SolveSession());

let nextReportAt = 0;

const api = {
  read: ({ bytes, choices }: Source): Answer<Preview> => session().read(bytes!, choices) as Answer<Preview>,
  checkStatement: (statement: Statement): Answer<CheckedStatement> =>
    checkStatement(statement) as Answer<CheckedStatement>,
  checkRequest: (request: FitRequest): CheckedFit => session().checkRequest(request) as CheckedFit,
  paint: (statement: Statement, cut: Cut, look: Look) => paintStatement(statement, cut, look) as CutCurve | CutSurface,
  begin(solveRequest: SolveRequest): Answer<void> {
    nextReportAt = 0;
    return session().start(solveRequest) as Answer<void>;
  },
  /** One slice of work. Reports are spaced so that they take little of the time, even for a large table. */
  work(isLast: boolean): { isDone: boolean; report?: Answer<Report>; activity?: string } {
    const deadline = performance.now() + SLICE_MS;
    let isDone = isLast;
    while (!isDone && performance.now() < deadline) isDone = !session().advance();
    const start = performance.now();
    if (!isDone && start < nextReportAt) return { isDone };
    const report = session().report() as Answer<Report>;
    nextReportAt = performance.now() + Math.max(80, 8 * (performance.now() - start));
    return { isDone, report, activity: session().activity() };
  },
};

export type SolveApi = typeof api;
serve(api, { init, installMessages, supplyData });
