import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { t } from "../../core/translate.ts";
import { figure } from "../../ui/format.ts";
import type { ResultIndex } from "../../experiment/types.ts";
import { type ResultsWorker, useAnswer } from "../../experiment/results.ts";

const MOST_RUNS = 200;

/** The dots of a box plot again, for the keyboard and for fingers. */
export function RunLinks({
  results,
  labels,
  caseIndex,
}: {
  results: ResultsWorker;
  labels: string[];
  caseIndex: number;
}): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <details class="run-links" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{t("List the runs")}</summary>
      {isOpen &&
        labels.map((label, column) => (
          <Runs key={label} results={results} label={label} source={[column, caseIndex]} />
        ))}
    </details>
  );
}

function Runs({ results, label, source }: { results: ResultsWorker; label: string; source: ResultIndex }): JSX.Element {
  const runs = useAnswer(results, (api) => api.runs(0, source), source) ?? [];
  return (
    <div role="group" aria-label={label}>
      <h3>{label}</h3>
      <p class="number">
        {runs.slice(0, MOST_RUNS).map(({ run, error, violation, atCentre, link }) => (
          <a key={run} href={link} title={t("Run {run}", { run })}>
            {violation === 0
              ? figure(error)
              : violation < Infinity
                ? t("infeasible by {violation}", { violation: figure(violation, 3) })
                : t("no value")}
            {atCentre && <small> {t("centre")}</small>}
          </a>
        ))}
        {runs.length > MOST_RUNS && <span class="hint">{t("The rest are in the CSV of runs.")}</span>}
      </p>
    </div>
  );
}
