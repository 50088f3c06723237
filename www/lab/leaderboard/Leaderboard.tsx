// The champions on record: who leads under each protocol, and where the user's own results stand.

import "../../experiment/results.css";
import "./leaderboard.css";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { BoardEntry, Leaderboard as Ranked } from "../../core/generated.ts";
import { plural, t } from "../../core/translate.ts";
import { Figure } from "../../experiment/Figure.tsx";
import { count } from "../../ui/format.ts";
import { Help } from "../../ui/Help.tsx";
import { dismiss } from "../../ui/Notices.tsx";
import { Switch } from "../../ui/Switch.tsx";
import { LabTabs } from "../LabTabs.tsx";
import { asked, allBoards, choose, linkTo } from "./boards.ts";
import { FunctionDialog } from "./FunctionDialog.tsx";
import { candidatesFor } from "./own.ts";
import { OwnEntries } from "./OwnEntries.tsx";
import { PARTS, results, useRanking, useShown } from "./ranking.ts";
import { Standings } from "./Standings.tsx";

const LEADERS = 5;
/** As many as there are colours. */
const MOST_DRAWN = 8;

export function Leaderboard(): JSX.Element {
  const { board, isUnknown } = asked.value;
  const candidates = candidatesFor(board);
  const entered = candidates.filter(({ isEntered }) => isEntered).map(({ document }) => document);
  const { key, leaderboard, failure, retry } = useRanking(board, entered);
  useEffect(() => () => dismiss("lab"), []);
  return (
    <div class="leaderboard">
      <header>
        <LabTabs />
        <div class="helped">
          <h1>{t("The champions on record")}</h1>
          <Help to="champions" />
        </div>
        <p class="hint">
          {t("The built-in algorithms under the official protocols. Your browser can repeat any run, bit for bit.")}
        </p>
      </header>
      <nav class="boards" aria-label={t("Boards")}>
        {allBoards.value.map((one) => (
          <a key={one.name} href={linkTo(one)} aria-current={one === board ? "page" : undefined}>
            <strong>{one.protocolTitle}</strong>{" "}
            <span>
              {one.suiteTitle !== one.protocolTitle && `${one.suiteTitle}, `}D = {one.dim}
            </span>
          </a>
        ))}
      </nav>
      <OwnEntries key={board.name} board={board} candidates={candidates} />
      {isUnknown && (
        <p class="warnings" role="alert">
          {t("No runs are on record for the protocol and dimension in this link, so another board is shown.")}
        </p>
      )}
      {failure !== undefined ? (
        <div class="warnings" role="alert">
          <p>{t("The leaderboard could not be made: {reason}", { reason: failure })}</p>
          <button class="button" onClick={retry}>
            {t("Try again")}
          </button>
        </div>
      ) : !leaderboard ? (
        <p class="waiting" role="status">
          {t("Loading…")}
        </p>
      ) : leaderboard.entries.length === 0 ? (
        <p class="waiting">{t("Nobody is on record here yet.")}</p>
      ) : (
        <Board key={key} leaderboard={leaderboard} />
      )}
    </div>
  );
}

function Board({ leaderboard }: { leaderboard: Ranked }): JSX.Element {
  const { measures, problems, warnings, notes } = leaderboard;
  const { board, by, algorithm, problem } = asked.value;
  const order = Math.max(
    0,
    measures.findIndex(({ name }) => name === by),
  );
  const entries = leaderboard.entries.toSorted((a, b) => a.scores[order].place - b.scores[order].place);
  const caseIndex = problems.findIndex(({ name }) => name === problem);
  const open = entries.find((entry) => entry.algorithm === (algorithm ?? entries[0].algorithm));
  return (
    <>
      {warnings.length > 0 && (
        <div class="warnings" role="alert">
          {warnings.map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        </div>
      )}
      <section aria-labelledby="standings">
        <div class="section-head">
          <h2 id="standings">
            {t("{algorithms} × {functions} × {runs} runs of {evaluations} evaluations", {
              algorithms: plural(entries.length, "{count} algorithm", "{count} algorithms"),
              functions: plural(problems.length, "{count} function", "{count} functions"),
              runs: leaderboard.runs,
              evaluations: count(leaderboard.evaluations),
            })}
          </h2>
          <Switch
            label={t("Order by")}
            choices={Object.fromEntries(measures.map(({ name, title }) => [name, title]))}
            chosen={measures[order].name}
            onChoose={(name) => choose({ by: name })}
          />
          <p class="hint">{measures[order].meaning}</p>
        </div>
        <Standings leaderboard={leaderboard} entries={entries} order={order} />
      </section>
      <div class="figures">
        <Leaders leaderboard={leaderboard} entries={entries} />
        <ul class="notes hint">
          {notes.map((note) => (
            <li key={note}>{note}</li>
          ))}
        </ul>
      </div>
      {open && caseIndex >= 0 && (
        <FunctionDialog board={board} leaderboard={leaderboard} entries={entries} entry={open} caseIndex={caseIndex} />
      )}
    </>
  );
}

function Leaders({ leaderboard, entries }: { leaderboard: Ranked; entries: BoardEntry[] }): JSX.Element {
  const drawn = entries.filter(({ origin }, place) => place < LEADERS || origin !== "record").slice(0, MOST_DRAWN);
  const columns = useShown(
    PARTS.overall,
    drawn.map(({ algorithm }) => algorithm),
  );
  const hasRunLengths = leaderboard.measures.some(({ name }) => name === "targets");
  if (!columns) return <div />;
  return (
    <Figure
      key={columns.join()}
      results={results}
      part={PARTS.overall}
      spec={{ kind: hasRunLengths ? "lengths" : "targets", dim: leaderboard.dim }}
      title={t("How soon the leaders get there")}
      empty=""
    >
      {t("The share of 51 target errors, from 100 down to 1e−8, that the runs have reached.")}
    </Figure>
  );
}
