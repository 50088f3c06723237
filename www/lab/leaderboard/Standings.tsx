// The leaderboard's table: each entry's measures, and a square for its place on each function.

import "./standings.css";
import type { JSX } from "preact";
import type { BoardEntry, BoardProblem, Leaderboard } from "../../core/generated.ts";
import { t } from "../../core/translate.ts";
import { figure } from "../../ui/format.ts";
import { colourOnRamp, theme } from "../../ui/theme.ts";
import { asked, choose, linkTo } from "./boards.ts";

interface Props {
  leaderboard: Leaderboard;
  /** In the order of the measure at `order`. */
  entries: BoardEntry[];
  order: number;
}

/** Counted from 1. Entries that tie share the better place. */
export function placeOn(entries: BoardEntry[], entry: BoardEntry, measure: number, caseIndex: number): number {
  const rank = (one: BoardEntry): number => one.scores[measure].ranks[caseIndex];
  return 1 + entries.filter((other) => rank(other) < rank(entry)).length;
}

/** How far a total lies from the worst that it could be towards the best. */
function shareOf({ leaderboard: { problems, runs }, entries, order }: Props, entry: BoardEntry): number {
  const [{ measure, value }, others] = [entry.scores[order], Math.max(1, entries.length - 1)];
  if (measure === "cec2022") return value / (problems.length * runs * runs * others);
  if (measure === "cec2024" || measure === "cec2026") return 1 - (value / problems.length - 1) / others;
  return measure === "rank" ? 1 - (value - 1) / others : value;
}

const startsClass = (problems: BoardProblem[], k: number): boolean => problems[k].class !== problems[k - 1]?.class;

export function Standings(props: Props): JSX.Element {
  const { leaderboard, entries, order } = props;
  const { measures, problems } = leaderboard;
  const others = [...measures.keys()].filter((k) => k !== order);
  const heading = (k: number): string => measures[k].title + (measures[k].exact ? "" : " ≈");
  const shade = (share: number): string => colourOnRamp(share, theme.value);
  return (
    <>
      <table class="standings number" aria-labelledby="standings">
        <thead>
          <tr>
            <th scope="col" class="place">
              <span class="unseen">{t("Place")}</span>
            </th>
            <th scope="col" class="entry">
              {t("Algorithm")}
            </th>
            <th scope="col" class="total">
              {heading(order)}
            </th>
            {others.map((k) => (
              <th key={k} scope="col" class="other" title={measures[k].meaning}>
                {heading(k)}
              </th>
            ))}
            <th scope="col" class="functions" aria-hidden="true">
              <FunctionHeadings problems={problems} />
            </th>
          </tr>
        </thead>
        <tbody>
          {entries.map((entry) => (
            <tr key={entry.algorithm} class={entry.origin === "record" ? undefined : "own"}>
              <td class="place">{entry.scores[order].place}</td>
              <th scope="row" class="entry">
                <a
                  href={linkTo(asked.value.board, {
                    by: asked.value.by,
                    algorithm: entry.algorithm,
                    problem: problems[0].name,
                  })}
                >
                  {entry.label}
                </a>{" "}
                {entry.origin !== "record" && (
                  <span class="chip">{entry.complete ? t("yours") : t("yours, incomplete")}</span>
                )}
              </th>
              <td class="total">
                <div>
                  <span>{entry.scores[order].printed}</span>
                  <span class="meter">
                    <span style={{ width: `${100 * shareOf(props, entry)}%` }} />
                  </span>
                </div>
              </td>
              {others.map((k) => (
                <td key={k} class="other">
                  {entry.scores[k].printed}
                </td>
              ))}
              {/* The squares are for a pointer. The link above leads to the same, as a table. */}
              <td class="functions" aria-hidden="true">
                <div class="strip">
                  {problems.map(({ name, number, title }, k) => {
                    const place = placeOn(entries, entry, order, k);
                    return (
                      <span
                        key={name}
                        class={`square${place === 1 ? " first" : ""}${startsClass(problems, k) ? " apart" : ""}`}
                        style={{ background: shade((place - 1) / Math.max(1, entries.length - 1)) }}
                        title={t("{label} on F{number}, {title}: place {place}, mean error {error}", {
                          label: entry.label,
                          number,
                          title,
                          place,
                          error: figure(entry.mean_errors[k]),
                        })}
                        onClick={() => choose({ algorithm: entry.algorithm, problem: name })}
                      />
                    );
                  })}
                </div>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      <p class="key hint">
        <span>{t("Each square is a place on one function. Open one to see its runs, and to verify them.")}</span>
        <span class="row" aria-hidden="true">
          {t("first place")}
          <span class="strip">
            {[0, 0.2, 0.4, 0.6, 0.8, 1].map((share) => (
              <span key={share} class={share ? "square" : "square first"} style={{ background: shade(share) }} />
            ))}
          </span>
          {t("last place")}
        </span>
      </p>
    </>
  );
}

function FunctionHeadings({ problems }: { problems: BoardProblem[] }): JSX.Element {
  const size = (name: string): number => problems.filter((one) => one.class === name).length;
  return (
    <div class="strip">
      {problems.map((problem, k) => (
        <span
          key={problem.name}
          class={startsClass(problems, k) ? "apart" : undefined}
          title={`${problem.title} · ${problem.class}`}
          onClick={() => choose({ algorithm: undefined, problem: problem.name })}
        >
          {startsClass(problems, k) && <b style={{ width: `${100 * size(problem.class)}%` }}>{problem.class}</b>}
          {problem.number}
        </span>
      ))}
    </div>
  );
}
