import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { snippetsOf } from "../../core/full.ts";
import type { ExportFormat, FormatListing, Numbering, Plan, Question } from "../../core/generated.ts";
import { REPORTS, saveArchive, saveExperiment, saveReport } from "../../experiment/exports.ts";
import { failureNotice } from "../../experiment/results.ts";
import type { Answers } from "../../experiment/types.ts";
import { UndoRemoval } from "../../store/DocumentBar.tsx";
import { CopyButton } from "../../ui/CopyButton.tsx";
import { Help } from "../../ui/Help.tsx";
import { Icon } from "../../ui/Icon.tsx";
import { Ask } from "../../ui/Question.tsx";
import { locale } from "../../core/language.ts";
import { t } from "../../core/translate.ts";
import { exportFormats } from "../../wasm/full.js";
import { experiment } from "../session.ts";
import { FileButton } from "../../ui/FileButton.tsx";

const failed = failureNotice(t("It could not be exported."));

const hasBbob = ({ cases }: Plan): boolean => cases.some(({ hasRunLengths }) => hasRunLengths);

const importedLabels = (): string[] =>
  experiment.report.value?.columns.flatMap(({ imported, label }) => (imported ? [label] : [])) ?? [];

/** Results out, and other people's results in. */
export function Exchange({ plan }: { plan: Plan }): JSX.Element {
  const { results } = experiment;
  const [packing, setPacking] = useState<{ work: AbortController; share: number }>();
  useEffect(() => () => packing?.work.abort(), [packing?.work]);
  const pack = async (format: ExportFormat): Promise<void> => {
    const work = new AbortController();
    const onShare = (share: number): void => setPacking({ work, share });
    onShare(0);
    await saveArchive(results, plan, format, { stop: work.signal, onShare }).finally(() => setPacking(undefined));
  };
  const imported = new Intl.ListFormat(locale()).format(importedLabels());
  const button = (title: string, save: () => Promise<void>): JSX.Element => (
    <button
      key={title}
      class="button"
      disabled={(experiment.done.value === 0 && !imported) || packing !== undefined}
      onClick={() => void save().catch(failed)}
    >
      <Icon name="download" />
      {title}
    </button>
  );
  return (
    <section aria-labelledby="exchange">
      <div class="section-head">
        <div class="helped">
          <h2 id="exchange" class="eyebrow">
            {t("Export and import")}
          </h2>
          <Help to="lab/exports" />
        </div>
      </div>
      <dl class="exchange">
        <dt>{t("Tables")}</dt>
        <dd>
          {Object.entries(REPORTS).map(([format, { title }]) =>
            button(title, () => saveReport(results, format as keyof typeof REPORTS)),
          )}
        </dd>
        <dt>{t("Zipped folders")}</dt>
        <dd>
          {(exportFormats(plan.link) as FormatListing[]).map(([format, title]) => button(title, () => pack(format)))}
          {packing && (
            <span class="row hint number" role="status">
              {t("Packing, {percent}%", { percent: Math.floor(100 * packing.share) })}
              <button class="link" onClick={() => packing.work.abort()}>
                {t("Stop")}
              </button>
            </span>
          )}
          <p class="hint">
            {hasBbob(plan)
              ? t("COCO and IOHprofiler list improvements, so an export to either replays the runs.")
              : t("IOHprofiler lists every improvement, so its export replays the runs.")}
            {imported && ` ${t("It leaves out {imported}, since imported runs cannot be replayed.", { imported })}`}
          </p>
        </dd>
        <dt>{t("Command line")}</dt>
        <dd>
          {button(t("Save the experiment"), () => saveExperiment(results))}
          {plan.scripts.length > 0 ? (
            <p class="hint">
              {t("A link that carries code runs only in the page. For Node, save the code as a file under Write.")}
            </p>
          ) : (
            <>
              <CopyButton
                icon="copy"
                label={t("Copy the command")}
                text={() => snippetsOf(experiment.current.link.peek()).shell}
              />
              <p class="hint">
                {t("Put the saved file in a folder named “results”, and the command goes on from it.")}
              </p>
            </>
          )}
        </dd>
        <dt>{t("Your own method")}</dt>
        <Import plan={plan} />
      </dl>
    </section>
  );
}

function Import({ plan }: { plan: Plan }): JSX.Element {
  const [numbering, setNumbering] = useState("");
  const [asked, setAsked] = useState<{ plan: Plan; files: File[]; answers: Answers; question: Question }>();
  const take = (files: File[], answers: Answers = { numbering: (numbering || undefined) as Numbering }): void => {
    setAsked(undefined);
    experiment
      .importFiles(files, answers)
      .then((question) => question && setAsked({ plan, files, answers, question }))
      .catch(failureNotice(t("Nothing was imported.")));
  };
  return (
    <dd>
      <FileButton label={t("Import a table of runs")} multiple onFiles={take} />
      <FileButton
        label={hasBbob(plan) ? t("Import COCO’s files") : t("Import CEC result files")}
        multiple
        onFiles={take}
      />
      {plan.renumbered && (
        <select
          class="input"
          aria-label={t("Numbering of the files")}
          onChange={(event) => setNumbering(event.currentTarget.value)}
        >
          <option value="">{t("Numbering: tell from the files")}</option>
          <option value="code">{t("1 to {last}, as in the code", { last: plan.renumbered })}</option>
          <option value="report">{t("1 to {last}, as in the report", { last: plan.renumbered - 1 })}</option>
        </select>
      )}
      {importedLabels().length > 0 ? (
        <button class="button" onClick={() => experiment.removeImports()}>
          {t("Remove the imports")}
        </button>
      ) : (
        <UndoRemoval current={experiment.current} />
      )}
      {asked?.plan === plan && (
        <Ask question={asked.question} onAnswer={(choice) => take(asked.files, { ...asked.answers, ...choice })} />
      )}
      <p class="hint">
        {t("A table is a CSV or a workbook with the columns algorithm, problem, dim, run and error.")}{" "}
        {hasBbob(plan)
          ? t("A zip of the folder that COCO’s logger wrote, with its .info and .dat files.")
          : t(
              "Files named like LSHADE_5_30.txt, or a zip of them. Each holds its runs' errors at the competition's checkpoints, or their final errors.",
            )}
      </p>
    </dd>
  );
}
