// One function of a board: everyone's mean error, and one entry's runs beside those of the best.

import "./function.css";
import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Board, BoardEntry, Leaderboard } from "../../core/generated.ts";
import { t } from "../../core/translate.ts";
import { Figure } from "../../experiment/Figure.tsx";
import { readPlan } from "../../experiment/plan.ts";
import { useAnswer } from "../../experiment/results.ts";
import { Verify } from "../../experiment/Verify.tsx";
import { Dialog } from "../../ui/Dialog.tsx";
import { figure } from "../../ui/format.ts";
import { IconButton } from "../../ui/Icon.tsx";
import { choose, planLink } from "./boards.ts";
import { PARTS, results, useShown } from "./ranking.ts";
import { placeOn } from "./Standings.tsx";

const MOST_DRAWN = 4;

interface Props {
  board: Board;
  leaderboard: Leaderboard;
  entries: BoardEntry[];
  entry: BoardEntry;
  caseIndex: number;
}

export function FunctionDialog({ board, leaderboard, entries, entry, caseIndex }: Props): JSX.Element {
  const { problems, measures } = leaderboard;
  const byError = measures.findIndex(({ name }) => name === "rank");
  const place = (one: BoardEntry): number => placeOn(entries, one, byError, caseIndex);
  const ranked = entries.toSorted((a, b) => place(a) - place(b));
  const own = ranked.filter(({ origin }) => origin !== "record").slice(0, 1);
  const drawn = [...new Set([entry, ...own, ...ranked])].slice(0, MOST_DRAWN).map(({ algorithm }) => algorithm);
  const columns = useShown(PARTS.cell, drawn);
  const show = (k: number): void => choose({ problem: problems.at(k % problems.length)!.name }, "cell");
  const current = useRef<HTMLTableRowElement>(null);
  useEffect(() => current.current!.scrollIntoView({ block: "nearest" }), [caseIndex]);
  const { name } = problems[caseIndex];
  return (
    <Dialog
      name="function"
      title={t("{label} on {board}", { label: entry.label, board: leaderboard.title })}
      onClose={() => choose({ algorithm: undefined, problem: undefined })}
      aside={
        <div class="row function-chooser">
          <select
            class="input"
            aria-label={t("Problem on show")}
            value={caseIndex}
            onChange={(event) => show(Number(event.currentTarget.value))}
          >
            {problems.map(({ number, title }, k) => (
              <option key={k} value={k}>
                F{number} · {title}
              </option>
            ))}
          </select>
          <IconButton icon="left" label={t("Previous problem")} onClick={() => show(caseIndex - 1)} />
          <IconButton icon="right" label={t("Next problem")} onClick={() => show(caseIndex + 1)} />
        </div>
      }
    >
      <div class="function-body">
        <div class="by-error">
          <table class="number">
            <thead>
              <tr>
                <th scope="col">
                  <span class="unseen">{t("Place")}</span>
                </th>
                <th scope="col">{t("Algorithm")}</th>
                <th scope="col">{t("Mean error")}</th>
              </tr>
            </thead>
            <tbody>
              {ranked.map((one) => (
                <tr
                  key={one.algorithm}
                  ref={one === entry ? current : undefined}
                  class={one.origin === "record" ? undefined : "own"}
                >
                  <td>{place(one)}</td>
                  <th scope="row">
                    <button aria-current={one === entry} onClick={() => choose({ algorithm: one.algorithm }, "cell")}>
                      {one.label}
                    </button>
                  </th>
                  <td>{figure(one.mean_errors[caseIndex])}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
        {columns && (
          <div key={[name, ...drawn].join()} class="cell-body">
            {entry.origin === "record" && (
              <Runs board={board} problem={name} entry={entry} source={[columns.indexOf(entry.algorithm), caseIndex]} />
            )}
            <div class="figures">
              <Figure
                results={results}
                part={PARTS.cell}
                spec={{ kind: "convergence", case: caseIndex }}
                title={t("Convergence")}
                empty=""
              >
                {t("The curves on record are rounded, by less than 10%. Their final errors are exact.")}
              </Figure>
              <Figure
                results={results}
                part={PARTS.cell}
                spec={{ kind: "boxes", case: caseIndex }}
                title={t("Final errors")}
                empty=""
              >
                {t("Each dot is a run. Those that Watch can replay are links.")}
              </Figure>
            </div>
          </div>
        )}
      </div>
    </Dialog>
  );
}

interface RunsProps {
  board: Board;
  problem: string;
  entry: BoardEntry;
  source: [column: number, caseIndex: number];
}

/** They are made again under a plan of this one cell, which gives the same seeds. */
function Runs({ board, problem, entry: { algorithm }, source }: RunsProps): JSX.Element | null {
  const plan = useMemo(() => readPlan(planLink(board, { algorithm, problem })), [board, algorithm, problem]);
  const runs = useAnswer(results, (api) => api.runs(PARTS.cell, source), source);
  return runs ? <Verify plan={plan} runs={runs.map((run) => ({ ...run, index: run.run - 1, column: 0 }))} /> : null;
}
