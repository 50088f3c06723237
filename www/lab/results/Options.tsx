// What the report shows and how it tests. Each control writes the link, and shows what the core made of it.

import type { JSX } from "preact";
import type { Correction, ReportColumn, ReportOptions } from "../../core/generated.ts";
import { t } from "../../core/translate.ts";
import { CheckedInput } from "../../ui/CheckedInput.tsx";
import { Help } from "../../ui/Help.tsx";
import { editReport, experiment, valuesOf } from "../session.ts";
import { Swatch } from "../Swatch.tsx";

const CORRECTIONS: Record<Correction, string> = {
  holm: t("Holm"),
  hochberg: t("Hochberg"),
  bonferroni: t("Bonferroni"),
  fdr: t("Benjamini–Hochberg"),
  none: t("None"),
};

const PLACES = { main: t("Main tables"), ablation: t("Ablation"), hide: t("Hidden") };

/** Tests the others against one algorithm, and counts wins from its side or from theirs. */
export function setReference(key: string, isProposed: boolean): void {
  editReport({ against: isProposed ? undefined : key, proposed: isProposed ? key : undefined });
}

export function Options({ onTimes }: { onTimes: () => void }): JSX.Element {
  const { columns, options } = experiment.report.value!;
  const reference = columns.find(({ isReference }) => isReference)!;
  const field = (key: string, label: string, usual: string): JSX.Element => (
    <label class="field">
      <span>{label}</span>
      <CheckedInput
        label={label}
        inputMode="text"
        value={valuesOf(key)[0] ?? usual}
        commit={(text) => editReport({ [key]: text && text !== usual ? text : undefined })}
      />
    </label>
  );
  return (
    <div class="report-options" id="report-options" role="group" aria-label={t("Options of the report")}>
      <ul aria-label={t("Algorithms")}>
        {columns.map((column) => (
          <Column key={column.key} column={column} options={options} />
        ))}
      </ul>
      <div class="pairs">
        <label class="field whole">
          <span>{t("A + marks a win of")}</span>
          <select
            class="input"
            value={options.proposed === undefined ? "against" : "proposed"}
            onChange={(event) => setReference(reference.key, event.currentTarget.value === "proposed")}
          >
            <option value="against">{t("a rival over {label}", { label: reference.label })}</option>
            <option value="proposed">{t("{label}, the proposed method", { label: reference.label })}</option>
          </select>
        </label>
        {field("alpha", t("Significance level"), "0.05")}
        <label class="field">
          <span>{t("Correction")}</span>
          <select
            class="input"
            value={options.correction}
            onChange={(event) => editReport({ correction: event.currentTarget.value })}
          >
            {Object.entries(CORRECTIONS).map(([name, title]) => (
              <option key={name} value={name}>
                {title}
              </option>
            ))}
          </select>
        </label>
        {field("success", t("Success at error"), "")}
        <label class="row timed">
          <input
            class="toggle"
            type="checkbox"
            role="switch"
            checked={options.runTimes}
            onChange={({ currentTarget: { checked } }) => {
              editReport({ "run-times": checked ? "on" : undefined });
              if (checked) onTimes();
            }}
          />
          {t("Run times")}
        </label>
        <p class="row hint whole">
          {t("The link and the exports follow these.")}
          <Help to="report/what-is-shown" />
          <button class="link" onClick={() => editReport()}>
            {t("Reset the options")}
          </button>
        </p>
      </div>
    </div>
  );
}

function Column({ column, options }: { column: ReportColumn; options: ReportOptions }): JSX.Element {
  const { key, label, title, isShown, isAblation, isReference } = column;
  const { columns, labels } = experiment.report.value!;
  const others = (names: string[]): string[] => names.filter((name) => !column.aliases.includes(name));
  const rename = (name: string): string | undefined => {
    if (columns.some((other) => other !== column && other.label === name)) return t("Another algorithm has this name.");
    return editReport({ rename: [...others(options.rename), ...(name && name !== title ? [`${key}=${name}`] : [])] });
  };
  const move = (place: string): void => {
    const listed = (names: string[], isListed: boolean): string[] => [...others(names), ...(isListed ? [key] : [])];
    editReport({
      show: options.show.length > 0 && place === "main" ? listed(options.show, true) : options.show,
      hide: listed(options.hide, place === "hide"),
      ablation: listed(options.ablation, place === "ablation"),
      ...(isReference && { against: undefined, proposed: undefined }),
    });
  };
  return (
    <li class="row">
      <Swatch place={labels.indexOf(label)} />
      <CheckedInput label={t("Name of {title}", { title })} inputMode="text" value={label} commit={rename} />
      <select
        class="input"
        aria-label={t("Place of {title}", { title })}
        disabled={isShown && labels.length === 1}
        value={isShown ? "main" : isAblation ? "ablation" : "hide"}
        onChange={(event) => move(event.currentTarget.value)}
      >
        {Object.entries(PLACES).map(([name, words]) => (
          <option key={name} value={name}>
            {words}
          </option>
        ))}
      </select>
    </li>
  );
}
