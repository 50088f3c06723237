import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Test } from "../../core/generated.ts";
import { t } from "../../core/translate.ts";
import { count } from "../../ui/format.ts";
import { Help } from "../../ui/Help.tsx";
import { IconButton } from "../../ui/Icon.tsx";
import { Switch } from "../../ui/Switch.tsx";
import { editReport, experiment } from "../session.ts";
import type { ResultIndex } from "../../experiment/types.ts";
import { useAnswer } from "../../experiment/results.ts";
import { DataTable } from "../../experiment/DataTable.tsx";
import { Options, setReference } from "./Options.tsx";

const ROWS_AT_ONCE = 60;
/** These tables are in a menu, as are the sweeps', which come last. */
const IN_MENU = [t("Across problems"), t("By class"), t("Success rates"), t("Run times"), t("Ablation")];

const TESTS: Record<Test, string> = {
  "rank-sum": t("Wilcoxon rank-sum"),
  "signed-rank": t("Wilcoxon signed-rank"),
  welch: t("Welch t-test"),
  pooled: t("Pooled t-test"),
};

export function Tables({ current, onPick }: { current: number; onPick: (source: ResultIndex) => void }): JSX.Element {
  const [labels, report] = [experiment.labels.value, experiment.report.value];
  const [which, setWhich] = useState("");
  const [isOpen, setOpen] = useState(false);
  const [most, setMost] = useState(ROWS_AT_ONCE);
  const answer = useAnswer(experiment.results, (api) => api.table(which, most), [which, most]);
  const [titles, chosen] = [answer?.titles ?? [], answer?.table.title ?? ""];
  const firstSweep = titles.length - (experiment.plan.value?.sweeps.length ?? 0);
  const more = titles.filter((title, place) => IN_MENU.includes(title) || place >= firstSweep);
  const hidden = answer ? answer.length - answer.table.rows.length : 0;
  return (
    <section aria-labelledby="tables">
      <div class="section-head">
        <div class="helped">
          <h2 id="tables" class="eyebrow">
            {t("Tables")}
          </h2>
          <Help to="lab/statistics" />
        </div>
        <div class="row table-choice">
          <Switch
            label={t("Table")}
            choices={Object.fromEntries(titles.filter((title) => !more.includes(title)).map((title) => [title, title]))}
            chosen={chosen}
            onChoose={setWhich}
          />
          {more.length > 0 && (
            <select
              class={more.includes(chosen) ? "input chosen" : "input"}
              aria-label={t("More tables")}
              value={more.includes(chosen) ? chosen : ""}
              onChange={(event) => setWhich(event.currentTarget.value)}
            >
              <option value="" disabled>
                {t("More tables")}
              </option>
              {more.map((title) => (
                <option key={title}>{title}</option>
              ))}
            </select>
          )}
        </div>
        <div class="row testing">
          {report && labels.length > 1 && (
            <>
              <select
                class="input"
                aria-label={t("Test")}
                value={report.options.test}
                onChange={(event) => editReport({ test: event.currentTarget.value })}
              >
                {Object.entries(TESTS).map(([name, title]) => (
                  <option key={name} value={name}>
                    {title}
                  </option>
                ))}
              </select>
              <label class="row hint">
                {report.options.proposed === undefined ? t("against") : t("proposed")}
                <select
                  class="input"
                  value={report.columns.find(({ isReference }) => isReference)?.key}
                  onChange={(event) => setReference(event.currentTarget.value, report.options.proposed !== undefined)}
                >
                  {report.columns
                    .filter(({ isShown }) => isShown)
                    .map(({ key, label }) => (
                      <option key={key} value={key}>
                        {label}
                      </option>
                    ))}
                </select>
              </label>
            </>
          )}
          <IconButton
            icon="sliders"
            label={t("Options of the report")}
            pressed={isOpen}
            onClick={() => setOpen(!isOpen)}
          />
        </div>
      </div>
      {isOpen && report && <Options onTimes={() => setWhich(t("Run times"))} />}
      {report?.faults.map((fault) => (
        <p key={fault} class="caution" role="status">
          {t("An option of the report is ignored: {fault}.", { fault })}
        </p>
      ))}
      {answer && (
        <DataTable table={answer.table} current={current} series={labels} onPick={onPick}>
          {hidden > 0 && (
            <button class="button" onClick={() => setMost(2 * most)}>
              {t("Show more of the other {count} rows", { count: count(hidden) })}
            </button>
          )}
        </DataTable>
      )}
    </section>
  );
}
