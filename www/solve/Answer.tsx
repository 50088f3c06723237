import type { JSX } from "preact";
import { place } from "../charts/Axes.tsx";
import type { Solution } from "../core/generated.ts";
import { rich, t } from "../core/translate.ts";
import { csv, json, save } from "../modelling/exports.ts";
import { resultName } from "../modelling/opening.ts";
import { Verdict } from "../modelling/Runner.tsx";
import { isRunning } from "../modelling/search.ts";
import { Name } from "../modelling/Typeset.tsx";
import { Value } from "../modelling/Value.tsx";
import { count } from "../ui/format.ts";
import { SaveButton } from "../ui/SaveButton.tsx";
import { statement } from "./statement.ts";
import { checked, errorAt, solution } from "./work.ts";

const MOST_IN_SIGHT = 11;

export function Answer(): JSX.Element {
  const report = solution.value;
  const { free = [], problem } = checked.value.value ?? {};
  const dim = free.length;
  const setup =
    problem && `problem=${encodeURIComponent(problem)}&dim=${dim}&evals=${(dim > 2 ? 10_000 : 2000) * dim}&seed=1`;
  return (
    <section class="answer" aria-label={t("Answer")}>
      {report ? (
        <Found report={report} />
      ) : (
        <p class="expectation">
          {isRunning.value
            ? t("Searching…")
            : errorAt("formula")
              ? t("There is no answer until the formula is corrected.")
              : t(
                  "Solve proves the optimum of a linear problem. Any other it searches again and again from new starts, until enough answers agree.",
                )}
        </p>
      )}
      {problem && (
        <p class="hint">
          {rich("<watch>Watch an algorithm search this formula</watch>, or <lab>compare several in Lab</lab>.", {
            watch: (words) => <a href={`#/watch?v=2&algorithm=de&${setup}`}>{words}</a>,
            lab: (words) => (
              <a href={`#/lab?v=2&algorithm=de&algorithm=lshade&algorithm=cmaes&runs=15&${setup}`}>{words}</a>
            ),
          })}{" "}
          {statement.value.maximize && t("Both minimise, so they get its negative.")}
        </p>
      )}
      {!report && (
        <p class="hint">
          {rich("Is your objective a simulator or a script? <a>Optimise a program</a>.", {
            a: (words) => <a href="#/journal">{words}</a>,
          })}
        </p>
      )}
    </section>
  );
}

function Found({ report }: { report: Solution }): JSX.Element {
  const { best, feasible, constraints, variables, intermediates, alternatives } = report;
  const [proved, found] = statement.value.maximize
    ? [t("Proved maximum"), t("Highest value found")]
    : [t("Proved minimum"), t("Lowest value found")];
  const [goal, failure] =
    report.stop === "proved" ? [proved, t("No point is feasible")] : [found, t("No feasible point found")];
  const names = Object.keys(variables);
  return (
    <>
      <div class={`headline ${feasible ? "" : "infeasible"}`}>
        <div class="row spread">
          <h2 class="eyebrow">{feasible ? goal : failure}</h2>
          {constraints.length > 0 && (
            <span class={`chip ${feasible ? "good" : "bad"}`}>{feasible ? t("feasible") : t("infeasible")}</span>
          )}
        </div>
        <Value value={best} digits={Math.abs(best) < 1e-4 ? 6 : 10} id="best" />
        {!feasible && <p class="hint">{t("This is not a solution, only the closest point found.")}</p>}
      </div>
      <Values values={variables} intermediates={intermediates} />
      {names.length > MOST_IN_SIGHT && (
        <p class="hint">{t("Scroll the list for all {count} variables.", { count: count(names.length) })}</p>
      )}
      {feasible && constraints.length > 1 && (
        <p class="hint">
          {t(
            "All {count} constraints hold, {active} at their limit. Each one’s slack stands beside it, under the landscape.",
            { count: constraints.length, active: constraints.filter(({ active }) => active).length },
          )}
        </p>
      )}
      <Verdict
        summary={report}
        aside={report.undefined > 0 ? t(", of which {count} had no value", { count: count(report.undefined) }) : ""}
      />
      {alternatives.length > 0 && (
        <div class="scrolling" tabIndex={0} role="group" aria-label={t("Equally good answers")}>
          <table class="values alternatives">
            <caption class="eyebrow">{t("Equally good, and there may be more")}</caption>
            <thead>
              <tr>
                {names.map((name) => (
                  <th key={name}>
                    <Name name={name} />
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {alternatives.map((point, k) => (
                <tr key={k}>
                  {names.map((name) => (
                    <td key={name}>
                      <Value value={point[name]} digits={6} />
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      <div class="row">
        <SaveButton label="CSV" save={() => save(`${resultName("solution")}.csv`, "text/csv", solutionCsv(report))} />
        <SaveButton
          label="JSON"
          save={() => save(`${resultName("solution")}.json`, "application/json", json(report))}
        />
      </div>
    </>
  );
}

/** Each free variable has a track that shows where in its range it lies. */
function Values({ values, intermediates }: Record<"values" | "intermediates", Record<string, number>>): JSX.Element {
  const free = new Map(checked.value.value?.free.map((variable) => [variable.name, variable]));
  const row = ([name, value]: [string, number]): JSX.Element => {
    const variable = free.get(name);
    const share = variable && place({ ...variable, pixels: [0, 100] }, value);
    const end = variable?.ends.findIndex((end) => Math.abs(value - end) <= 1e-14 * Math.abs(end)) ?? -1;
    return (
      <tr key={name} class={name in values ? "" : "derived"}>
        <th scope="row">
          <Name name={name} />
        </th>
        <td>
          <Value value={value} id={`value-${name}`} />
        </td>
        <td class="hint">
          {end >= 0 ? (
            [t("at its lower bound"), t("at its upper bound")][end]
          ) : variable ? (
            <span class="meter" aria-hidden="true">
              <i style={{ left: `${share}%` }} />
            </span>
          ) : (
            name in values && t("pinned")
          )}
        </td>
      </tr>
    );
  };
  return (
    <div class="scrolling" tabIndex={0} role="group" aria-label={t("Values")}>
      <table class="values">
        <tbody>{[...Object.entries(values), ...Object.entries(intermediates)].map(row)}</tbody>
      </table>
    </div>
  );
}

function solutionCsv({ best, feasible, variables, intermediates, constraints }: Solution): string {
  return csv([
    ["name", "value", "kind"],
    ["objective", best, feasible ? "best" : "infeasible"],
    ...Object.entries(variables).map((entry) => [...entry, "variable"]),
    ...Object.entries(intermediates).map((entry) => [...entry, "intermediate"]),
    ...constraints.map(({ constraint, satisfied, slack, violation }) =>
      satisfied ? [constraint, slack, "slack"] : [constraint, violation, "violation"],
    ),
  ]);
}
