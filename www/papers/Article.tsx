import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Cell, Table } from "../core/generated.ts";
import { catalogue } from "../core/module.ts";
import { isChoice } from "../core/types.ts";
import { t } from "../core/translate.ts";
import { DataTable } from "../experiment/DataTable.tsx";
import { failureNotice } from "../experiment/results.ts";
import type { ResultIndex } from "../experiment/types.ts";
import { download } from "../ui/download.ts";
import { Help } from "../ui/Help.tsx";
import { Icon } from "../ui/Icon.tsx";
import { Maths } from "../ui/Maths.tsx";
import type { Paper } from "./catalogue.ts";
import { CellDialog } from "./CellDialog.tsx";
import { Plots } from "./Plots.tsx";
import { type Evidence, useRecord } from "./record.ts";
import { commandsFor, Rerun, type RerunSettings, startRerun, useRerun } from "./Rerun.tsx";
import { Claims, hasVerdicts, Key, Method, Tally } from "./Verdicts.tsx";

/** The algorithm's notes, and why its default reading is not the printed one. */
function readingsOf({ name, protocol }: Paper): string[] {
  const { notes, parameters } = catalogue.algorithms.find((algorithm) => algorithm.name === name)!;
  const reading = parameters.find((parameter) => parameter.name === "reading");
  return [...(isChoice(reading) ? [reading.options[0].help] : []), ...notes, ...protocol];
}

export function Article({ paper, rerun }: { paper: Paper; rerun: RerunSettings }): JSX.Element {
  const { record, failure, retry } = useRecord(paper);
  const fresh = useRerun(paper, rerun);
  const isRerun = rerun.seed !== undefined;
  const evidence = isRerun ? fresh.evidence : record;
  return (
    <article class="papers">
      <header class="opening">
        <a class="eyebrow row" href="#/papers">
          <Icon name="left" />
          {t("Papers")} · {paper.short}
        </a>
        <h1>{paper.title}</h1>
        <p class="citation">
          <span lang="en">{paper.authors}</span> ({paper.year}). {paper.citation}
        </p>
        <p class="lead">{paper.idea}</p>
        <div class="row actions">
          <a class="button primary" href={paper.watch}>
            <Icon name="play" />
            {t("Watch it work")}
          </a>
          <button class="button" onClick={() => startRerun(paper, rerun)}>
            <Icon name="dice" />
            {t("Rerun with a fresh seed")}
          </button>
        </div>
      </header>
      {isRerun && <Rerun paper={paper} settings={rerun} refusal={fresh.refusal} />}
      <section aria-labelledby="found">
        <h2 id="found">{isRerun ? t("What your rerun finds") : t("What we found")}</h2>
        {evidence ? (
          <>
            <p data-testid="summary">{evidence.findings.summary}</p>
            <Tally cells={evidence.findings.cells} />
            <Claims claims={evidence.findings.sections.flatMap(({ claims }) => claims)} />
            {evidence.findings.centre?.map((paragraph) => (
              <p key={paragraph} class="hint">
                {paragraph}
              </p>
            ))}
          </>
        ) : failure ? (
          <div class="row">
            <p role="alert">{failure}</p>
            <button class="button" onClick={retry}>
              {t("Retry")}
            </button>
          </div>
        ) : (
          <p class="pending">{t("Reading the runs…")}</p>
        )}
      </section>
      <section aria-labelledby="readings">
        <div class="helped">
          <h2 id="readings">{t("How we read it")}</h2>
          <Help to="algorithms" />
        </div>
        <ul class="points">
          {readingsOf(paper).map((reading) => (
            <li key={reading}>
              <Maths text={reading} />
            </li>
          ))}
        </ul>
      </section>
      {evidence && <Results key={evidence.plans[0].link} paper={paper} evidence={evidence} />}
      <section aria-labelledby="method">
        <div class="helped">
          <h2 id="method">{t("How we judge")}</h2>
          <Help to="reproduction/the-rule" />
        </div>
        <Method />
        <p>{t("The command line makes the same runs and the same tables:")}</p>
        <pre tabIndex={0}>{commandsFor(paper, rerun)}</pre>
      </section>
    </article>
  );
}

/** Whether a table needs more room than the text has. */
function isWide({ headings, rows }: Table): boolean {
  const widths = headings.map(
    (_, k) => 4 + Math.max(headings[k].name.length, ...rows.map(({ cells }) => cells[k].text.length)),
  );
  return widths.reduce((sum, width) => sum + width) > 96;
}

function Results({ paper, evidence }: { paper: Paper; evidence: Evidence }): JSX.Element {
  const [picked, setPicked] = useState<{ part: number; source: ResultIndex; cell: Cell }>();
  const save = async (): Promise<void> => download("verdicts.csv", await evidence.results.ask((api) => api.verdicts()));
  return (
    <>
      <section aria-labelledby="tables">
        <h2 id="tables">{t("The tables")}</h2>
        <p>{t("Click one of our numbers to see why it has its verdict, and to verify its runs in your browser.")}</p>
        {hasVerdicts(evidence.findings.cells) && <Key />}
        <div class="row">
          <button class="button" onClick={() => void save().catch(failureNotice(t("It could not be saved.")))}>
            <Icon name="download" />
            {t("Statistics and verdicts, CSV")}
          </button>
        </div>
      </section>
      {evidence.findings.sections.map(({ tables }, part) =>
        tables.map((table) => (
          <div key={table.title} class={isWide(table) ? "paper-table wide" : "paper-table"}>
            <h3>{table.title}</h3>
            <DataTable table={table} onPick={(source, cell) => setPicked({ part, source, cell })} />
          </div>
        )),
      )}
      {paper.plotted.length > 0 && <Plots paper={paper} evidence={evidence} />}
      {picked && <CellDialog paper={paper} evidence={evidence} {...picked} onClose={() => setPicked(undefined)} />}
    </>
  );
}
