import { Fragment, type JSX } from "preact";
import { retranslate } from "../core/retranslate.ts";
import { t } from "../core/translate.ts";
import { Verdict } from "../modelling/Runner.tsx";
import { isRunning } from "../modelling/search.ts";
import { Name } from "../modelling/Typeset.tsx";
import { Value } from "../modelling/Value.tsx";
import { count } from "../ui/format.ts";
import { Downloads } from "./Downloads.tsx";
import { estimatesOf } from "./groups.ts";
import { Interval, StandardError, Estimated } from "./Numbers.tsx";
import { fit, isHeld, model } from "./work.ts";

/** Each group's parameter is searched alike. */
const MOST_SEARCHED = 50;

export function Estimates(): JSX.Element {
  const shown = fit.value;
  if (!shown) {
    return (
      <p class="expectation">
        {isRunning.value
          ? t("Searching…")
          : t(
              "No starting values are needed. Fit searches across signs and magnitudes, then refines the best with Levenberg–Marquardt.",
            )}
      </p>
    );
  }
  const [report] = shown;
  const { rss, weighted, residual_sd, r_squared, rows, dof, notes, columns, unexplained } = report;
  const { listed } = estimatesOf(report, model.value.parameters);
  const hasIntervals = listed.some(({ interval }) => interval);
  return (
    <section class={isHeld.value ? "answer stale" : "answer"} aria-label={t("Result")}>
      {listed.length > 0 && (
        <table class="values estimates">
          <caption class="eyebrow">{t("Parameters ± standard errors")}</caption>
          <tbody>
            {listed.map((estimate) => (
              <tr key={estimate.name} class={estimate.isDerived ? "derived" : undefined}>
                <th scope="row">
                  <Name name={estimate.name} />
                </th>
                <td>
                  <Estimated {...estimate} /> <StandardError {...estimate} />
                  <Interval {...estimate} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {hasIntervals && <p class="hint legend-line">{t("In brackets: 95% profile intervals.")}</p>}
      {columns && (
        <p class="hint" data-testid="columns">
          {t("Taken as columns:")}{" "}
          {columns.map((name, k) => (
            <Fragment key={name}>
              {k > 0 && ", "}
              <Name name={name} />
            </Fragment>
          ))}
        </p>
      )}
      <dl class="statistics">
        {(
          [
            [weighted ? t("weighted sum of squares") : t("sum of squares"), rss, 8, "rss"],
            [t("residual SD"), residual_sd, 4],
            ["R²", r_squared, 6],
          ] as const
        ).map(([label, value, digits, id]) => (
          <div key={label}>
            <dt class="hint">{label}</dt>
            <dd>{value === undefined ? "–" : <Value value={value} digits={digits} id={id} />}</dd>
          </div>
        ))}
      </dl>
      <Verdict
        summary={unexplained ? { ...report, agreeing: 0 } : report}
        aside={` · ${t("{rows} rows · {dof} degrees of freedom", { rows: count(rows), dof: count(dof) })}`}
      />
      {notes.map((note) => (
        <p key={note} class="hint">
          {retranslate(note)}
        </p>
      ))}
      <details>
        <summary>{t("What was searched")}</summary>
        {Object.entries(report.parameters)
          .slice(0, MOST_SEARCHED)
          .map(([name, { searched }]) => (
            <p key={name} class="hint">
              <Name name={name} /> {retranslate(searched)}
            </p>
          ))}
      </details>
      <Downloads fit={shown} />
    </section>
  );
}
