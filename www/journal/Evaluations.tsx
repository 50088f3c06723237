import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { JournalSummary } from "../core/generated.ts";
import { plural, t } from "../core/translate.ts";
import { Drawing } from "../experiment/Figure.tsx";
import { Value } from "../modelling/Value.tsx";
import { count, duration } from "../ui/format.ts";
import { useWidth } from "../ui/useWidth.ts";
import type { OpenJournal } from "../wasm/full.js";

/** Each plot has up to a thousand dots. */
const PLOTS_AT_ONCE = 12;

export function Evaluations({ journal }: { journal: OpenJournal }): JSX.Element {
  const summary = useMemo(() => journal.summary() as JournalSummary, [journal]);
  const [shown, setShown] = useState(PLOTS_AT_ONCE);
  const { best, variables, drawnEvery } = summary;
  return (
    <>
      <div class="overview">
        <Best summary={summary} />
        {best && <Plot journal={journal} title={t("Convergence")} />}
      </div>
      {best && (
        <section>
          <h2>{t("The objective against each variable")}</h2>
          <p class="hint">
            {t(
              "Each dot is an evaluation, and the upright line marks the best. The other variables differ from dot to dot.",
            )}{" "}
            {drawnEvery > 1 && t("One evaluation in {count} is drawn.", { count: drawnEvery })}
          </p>
          <div class="variables">
            {variables.slice(0, shown).map((name, place) => (
              <Plot key={place} journal={journal} title={name} variable={place} />
            ))}
          </div>
          {variables.length > shown && (
            <button class="button" onClick={() => setShown(shown + PLOTS_AT_ONCE)}>
              {t("Show more variables")}
            </button>
          )}
        </section>
      )}
      {summary.failed > 0 && <Failures summary={summary} />}
    </>
  );
}

function Best({ summary }: { summary: JournalSummary }): JSX.Element {
  const { best, maximize, variables, evaluations, failed, damaged, seconds } = summary;
  const found = maximize ? t("Highest value found") : t("Lowest value found");
  const row = (name: string, value: number | string): JSX.Element => (
    <tr key={name}>
      <th scope="row">{name}</th>
      <td>{typeof value === "string" ? value : <Value value={value} id={`value-${name}`} />}</td>
    </tr>
  );
  return (
    <section class="best" aria-label={t("Answer")}>
      <h2 class="eyebrow">
        {!best ? t("No evaluation has succeeded") : best.feasible ? found : t("No feasible point found")}
      </h2>
      {best && <Value value={best.value} digits={Math.abs(best.value) < 1e-4 ? 6 : 10} id="best" />}
      {best && !best.feasible && <p class="hint">{t("This is not a solution, only the closest point found.")}</p>}
      {best && (
        <div class="scrolling" tabIndex={0} role="group" aria-label={t("Values")}>
          <table>
            <tbody>{best.values.map((value, j) => row(variables[j], value))}</tbody>
            <tbody class="constraints">
              {best.constraints.map((value, k) => row(t("constraint {number}", { number: k + 1 }), value))}
            </tbody>
          </table>
        </div>
      )}
      <p class="hint number" data-testid="evaluations" data-value={String(evaluations)}>
        {t("Evaluations: {count}, of which {failed} failed. Together they took {time}.", {
          count: count(evaluations),
          failed: count(failed),
          time: seconds < 1 ? t("{count} s", { count: seconds.toFixed(1) }) : duration(seconds),
        })}
      </p>
      {damaged > 0 && (
        <p class="hint" role="status">
          {plural(damaged, "{count} damaged line is left out.", "{count} damaged lines are left out.")}
        </p>
      )}
    </section>
  );
}

function Plot({ journal, title, variable }: { journal: OpenJournal; title: string; variable?: number }): JSX.Element {
  const [frame, width] = useWidth();
  const svg = useMemo(() => (width ? journal.figure(variable, width) : undefined), [journal, variable, width]);
  const file = (): Promise<string | undefined> => Promise.resolve(journal.figure(variable));
  return (
    <Drawing
      frame={frame}
      name={variable === undefined ? "convergence" : "variable"}
      {...{ title, svg, file }}
      empty=""
    />
  );
}

function Failures({ summary: { causes, failed } }: { summary: JournalSummary }): JSX.Element {
  const others = causes.reduce((left, cause) => left - cause.count, failed);
  return (
    <section class="failures">
      <h2>{t("Failed evaluations")}</h2>
      {causes.map((cause) => (
        <details key={cause.reason} open={causes.length === 1}>
          <summary>
            <span lang="en">{cause.reason}</span> <span class="chip number">× {count(cause.count)}</span>
          </summary>
          <p class="hint number">{t("Last at {point}", { point: cause.point })}</p>
          {cause.stderr && <pre tabIndex={0}>{cause.stderr}</pre>}
        </details>
      ))}
      {others > 0 && <p class="hint">{t("For other reasons: {count}", { count: count(others) })}</p>}
    </section>
  );
}
