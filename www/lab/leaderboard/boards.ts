// The boards, and the address that says which is on show and what of it.

import { computed } from "@preact/signals";
import { address, linkWith, pushAddress, view } from "../../core/address.ts";
import type { Board, BoardFit } from "../../core/generated.ts";
import { boardFits, boards, linkPairs } from "../../wasm/full.js";

/** The module may come after this code, so it is asked only when they are first needed. */
export const allBoards = computed(() => boards() as Board[]);

export interface Choice {
  /** The measure that gives the order. */
  by?: string;
  /** The cell that is open. */
  algorithm?: string;
  problem?: string;
}

export function linkTo({ protocol, dim }: Board, { by, algorithm, problem }: Choice = {}): string {
  const link = linkWith(`#/leaderboard?protocol=${protocol}&dim=${dim}`, { by, algorithm, problem });
  return link.replaceAll("%3A", ":");
}

/** A link to a board that is not on record gets the first, and `isUnknown`. */
export const asked = computed((): Choice & { board: Board; isUnknown: boolean } => {
  const pairs = new Map(linkPairs(address.value) as [string, string][]);
  const [protocol, dim, by, algorithm, problem] = ["protocol", "dim", "by", "algorithm", "problem"].map((name) =>
    pairs.get(name),
  );
  const board = allBoards.value.find(
    (one) => (!protocol || one.foundUnder.includes(protocol.toLowerCase())) && (!dim || one.dim === Number(dim)),
  );
  return { board: board ?? allBoards.value[0], isUnknown: !board, by, algorithm, problem };
});

/** Changes of one `control` that follow closely are one step in the history. */
export function choose(changes: Choice, control = ""): void {
  // A dialog also closes when one of its links leads away.
  if (view.peek() === "leaderboard") pushAddress(linkTo(asked.peek().board, { ...asked.peek(), ...changes }), control);
}

/** A plan that is refused fits none. */
export function fitsOf(link: string): BoardFit[] {
  try {
    return boardFits(link) as BoardFit[];
  } catch {
    return [];
  }
}

/** The board's plan with some keys changed, at today's revisions. */
export function planLink({ link }: Board, changes: Record<string, string>): string {
  return linkWith(link, { revisions: undefined, ...changes });
}
