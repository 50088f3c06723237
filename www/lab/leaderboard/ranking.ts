// Fetches a board's record when it is first shown, and has a worker rank it with the user's own entries.

import { useEffect, useState } from "preact/hooks";
import { otherDownloads } from "../../core/data-files.ts";
import type { Board, Leaderboard } from "../../core/generated.ts";
import { messageOf } from "../../core/message.ts";
import { t } from "../../core/translate.ts";
import { ResultsWorker } from "../../experiment/results.ts";
import type { Doc } from "../../store/database.ts";
import { resultsOf } from "./own.ts";

export const results = new ResultsWorker();

/** The parts of the worker's studies that are drawn. */
export const PARTS = { overall: 0, cell: 1 };

const records = new Map<Board, Uint8Array[]>();

async function fetchFile(file: string): Promise<Uint8Array> {
  const path = `champions/${file}`;
  otherDownloads.add(path);
  const response = await fetch(path).catch(() => Promise.reject(new Error(t("There is no connection."))));
  if (!response.ok) throw new Error(t("The server answered {status}.", { status: response.status }));
  return new Uint8Array(await response.arrayBuffer());
}

/** Gives nothing once it is no longer wanted, so the worker always holds the board that is on show. */
async function rank(board: Board, documents: Doc[], isWanted: () => boolean): Promise<Leaderboard | undefined> {
  const files = records.get(board) ?? (await Promise.all(board.files.map(fetchFile)));
  const own = await Promise.all(documents.map(async (one) => ({ link: one.link, lines: await resultsOf(one) })));
  if (!isWanted()) return undefined;
  const leaderboard = await results.ask((api) => api.rank(board.name, files, own));
  records.set(board, files);
  return leaderboard;
}

interface Ranked {
  /** Tells one ranking from the next. */
  key: string;
  leaderboard?: Leaderboard;
  failure?: string;
}

export function useRanking(board: Board, documents: Doc[]): Ranked & { retry: () => void } {
  const [tries, setTries] = useState(0);
  const [state, setState] = useState<Ranked>();
  // An experiment that is still running is ranked again when it ends.
  const versions = documents.map(({ id, link, imports, done, total }) => [id, link, imports, done === total]);
  const key = JSON.stringify([board.name, versions.toSorted(), tries]);
  useEffect(() => {
    let isWanted = true;
    rank(board, documents.toReversed(), () => isWanted).then(
      (leaderboard) => isWanted && setState({ key, leaderboard }),
      (error) => isWanted && setState({ key, failure: messageOf(error) }),
    );
    return () => void (isWanted = false);
  }, [key]);
  return { ...(state?.key === key ? state : { key }), retry: () => setTries(tries + 1) };
}

/** Has the worker set these entries apart, to be drawn. Once it has, they are given in the order of their columns. */
export function useShown(part: number, algorithms: string[]): string[] | undefined {
  const [state, setState] = useState<{ key: string; columns: string[] }>();
  const key = algorithms.join("\n");
  useEffect(() => {
    let isWanted = true;
    void results.ask((api) => api.show(part, algorithms)).then((columns) => isWanted && setState({ key, columns }));
    return () => void (isWanted = false);
  }, [part, key]);
  return state?.key === key ? state.columns : undefined;
}
