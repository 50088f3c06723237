// The way from an experiment to its place among the champions.

import type { JSX } from "preact";
import type { Board, Plan } from "../core/generated.ts";
import { t } from "../core/translate.ts";
import { Icon } from "../ui/Icon.tsx";
import { allBoards, fitsOf, linkTo } from "./leaderboard/boards.ts";
import { setEntered } from "./leaderboard/own.ts";
import { current, experiment } from "./session.ts";

/** Those that its runs can be ranked on. */
export function boardsFor({ link }: Plan): Board[] {
  const fits = fitsOf(link).filter(({ refusal }) => !refusal);
  return allBoards.value.filter(({ name }) => fits.some(({ board }) => board === name));
}

export function Placing({ plan }: { plan: Plan }): JSX.Element | null {
  const stored = current.stored.value;
  const hasResults = stored && (stored.done || stored.imports) && experiment.state.value !== "running";
  const boards = hasResults && current.status.value === "latest" ? boardsFor(plan) : [];
  if (boards.length === 0) return null;
  return (
    <p class="placing">
      {boards.map((board) => (
        <a key={board.name} class="link row" href={linkTo(board)} onClick={() => setEntered(current.id.peek(), true)}>
          {t("Rank among the champions of {protocol} at D = {dim}", { protocol: board.protocolTitle, dim: board.dim })}
          <Icon name="right" />
        </a>
      ))}
    </p>
  );
}
