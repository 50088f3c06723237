// Recorded runs, and the same runs made again here.

import "./verify.css";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Interrupted } from "../core/bridge.ts";
import type { Plan, RunResult } from "../core/generated.ts";
import { messageOf } from "../core/message.ts";
import { plural, t } from "../core/translate.ts";
import { count } from "../ui/format.ts";
import { Icon } from "../ui/Icon.tsx";
import { fieldsOf } from "./plan.ts";
import { Pool } from "./pool.ts";

type Recorded = RunResult & { column: number };
type Remade = ReturnType<typeof fieldsOf>;

export function Verify({ plan, runs }: { plan: Plan; runs: Recorded[] }): JSX.Element {
  const [remade, setRemade] = useState<Remade[]>([]);
  const [work, setWork] = useState<AbortController>();
  const [failure, setFailure] = useState<string>();
  useEffect(() => () => work?.abort(), [work]);
  const verify = (chosen: Recorded[]): void => {
    const work = new AbortController();
    setWork(work);
    if (chosen === runs) setRemade([]);
    setFailure(undefined);
    new Pool(plan, work.signal)
      .perform(
        chosen.map(({ index }) => index),
        (lines) => setRemade((earlier) => [...earlier, ...lines.map(fieldsOf)]),
      )
      .catch(
        (error) =>
          error instanceof Interrupted ||
          setFailure(t("It could not be verified: {reason}.", { reason: messageOf(error) })),
      )
      .finally(() => setWork(undefined));
  };
  const rows = runs.map((recorded) => {
    const here = remade.find(({ cell, run }) => cell[0] === plan.algorithms[recorded.column] && run === recorded.run);
    return {
      recorded,
      here,
      matches: here && Object.is(here.best, recorded.best) && here.evaluations === recorded.evaluations,
    };
  });
  const differing = rows.filter(({ matches }) => matches === false).length;
  const isComplete = remade.length === runs.length && runs.length > 0;
  const verdict =
    differing > 0
      ? t("{differing} of {count} runs differ from the record.", {
          differing: count(differing),
          count: count(remade.length),
        })
      : isComplete
        ? plural(
            runs.length,
            "The run matches the record, bit for bit.",
            "All {count} runs match the record, bit for bit.",
          )
        : remade.length > 0 || work
          ? t("{done} of {total} runs match so far.", { done: remade.length, total: runs.length })
          : t("Run this cell again in your browser, and compare every bit.");
  return (
    <div class="verify">
      <div class="row">
        <button
          class="button primary"
          disabled={runs.length === 0}
          onClick={() => (work ? work.abort() : verify(runs))}
        >
          <Icon name={work ? "stop" : "check"} />
          {work ? t("Stop") : t("Verify")}
        </button>
        <p role="status" class={differing > 0 || failure ? "differs" : isComplete ? "matches" : undefined}>
          {failure ?? verdict}
        </p>
      </div>
      <div class="run-list" tabIndex={0} role="region" aria-label={t("Runs")}>
        <table class="number">
          <thead>
            <tr>
              <th>{t("Run")}</th>
              <th>{t("Recorded value, with any bias")}</th>
              <th>{t("In this browser")}</th>
            </tr>
          </thead>
          <tbody>
            {rows.map(({ recorded: { index, column, run, best, link }, here, matches }) => (
              <tr key={index}>
                <td>
                  <a href={link}>{t("{algorithm}, run {run}", { algorithm: plan.labels[column], run })}</a>
                </td>
                <td>{best}</td>
                <td class={matches ? "matches" : "differs"}>
                  {here ? (
                    `${here.best} ${matches ? "✓" : t("differs")}`
                  ) : (
                    <button
                      class="link"
                      disabled={work !== undefined}
                      onClick={() => verify(runs.filter((one) => one.index === index))}
                    >
                      {t("Repeat it")}
                    </button>
                  )}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
