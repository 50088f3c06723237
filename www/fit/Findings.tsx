// What stands below the figure: a warning, the groups and their tests, compared models, and the correlation.

import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { FitReport, FitTest } from "../core/generated.ts";
import { retranslate } from "../core/retranslate.ts";
import { t } from "../core/translate.ts";
import { Name } from "../modelling/Typeset.tsx";
import { Value } from "../modelling/Value.tsx";
import { Help } from "../ui/Help.tsx";
import { type Estimate, estimatesOf } from "./groups.ts";
import { Estimated, Interval, StandardError } from "./Numbers.tsx";
import { isHeld, model } from "./work.ts";

/** A larger matrix gives way to its strongest pairs. */
const LARGEST_MATRIX = 12;

export function Findings({ report }: { report: FitReport }): JSX.Element {
  const { pattern, differences, comparisons, correlation } = report;
  const { groups } = estimatesOf(report, model.value.parameters);
  return (
    <div class={isHeld.value ? "findings stale" : "findings"}>
      {pattern && (
        <p class="pattern" role="status" data-testid="pattern">
          {retranslate(pattern)}
        </p>
      )}
      {Object.keys(differences).length > 0 && <Differences tests={differences} />}
      {comparisons.length > 0 && <Comparisons models={comparisons} />}
      {groups.size > 0 && <Groups groups={groups} />}
      {correlation.length > 1 && <Correlation report={report} />}
    </div>
  );
}

interface TableProps {
  title: string;
  headings: (string | JSX.Element)[];
  note?: string;
  children: JSX.Element[];
}

function Table({ title, headings, note, children }: TableProps): JSX.Element {
  return (
    <section aria-label={title}>
      <div class="helped">
        <h2 class="eyebrow">{title}</h2>
        <Help to="fit" />
      </div>
      <div class="scrolling" tabIndex={0} role="group" aria-label={title}>
        <table>
          <thead>
            <tr>
              {headings.map((heading, k) => (
                <th key={k} scope="col">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>{children}</tbody>
        </table>
      </div>
      {note && <p class="hint">{note}</p>}
    </section>
  );
}

/** A smaller one may have underflowed to 0. */
const LEAST_P = 1e-300;

function TestCells({ test, id }: { test?: FitTest; id: string }): JSX.Element {
  if (!test) return <td colSpan={2} />;
  const { statistic, df, dof, p } = test;
  return (
    <>
      <td class="statistic">
        {dof === undefined ? `χ²(${df})` : `F(${df},\u00a0${dof})`} = <Value value={statistic} digits={3} />
      </td>
      <td class={p < 0.05 ? "significant" : undefined}>
        {p < LEAST_P && "< "}
        <Value value={Math.max(p, LEAST_P)} digits={2} id={id} />
      </td>
    </>
  );
}

const P = <i>p</i>;

function Differences({ tests }: { tests: FitReport["differences"] }): JSX.Element {
  return (
    <Table
      title={t("Do the groups differ?")}
      headings={[t("Parameter"), t("Extra sum of squares"), P]}
      note={t("Each is tested against one value for all groups. A small p says that they differ.")}
    >
      {Object.entries(tests).map(([name, test]) => (
        <tr key={name}>
          <th scope="row">
            <Name name={name} />
          </th>
          <TestCells test={test} id={`differs-${name}`} />
        </tr>
      ))}
    </Table>
  );
}

function Comparisons({ models }: { models: FitReport["comparisons"] }): JSX.Element {
  return (
    <Table
      title={t("Compared models")}
      headings={[t("Parameters"), "ΔAICc", t("Weight"), t("Extra sum of squares"), P]}
      note={t("The least AICc is the best. A model is tested against the first if one is a special case of the other.")}
    >
      {models.flatMap(({ model, parameters, aicc, delta_aicc, weight, test }, k) => [
        <tr key={`model ${k}`}>
          <th colSpan={5} class="model">
            <code>{model}</code>
          </th>
        </tr>,
        <tr key={k}>
          <td>{parameters}</td>
          <td
            class={delta_aicc === 0 ? "significant" : undefined}
            title={`AICc ${aicc ?? "–"}`}
            data-testid={`aicc-${k}`}
            data-value={aicc}
          >
            {delta_aicc?.toFixed(1) ?? "–"}
          </td>
          <td>{weight?.toFixed(2) ?? "–"}</td>
          <TestCells test={test} id={`nested-${k}`} />
        </tr>,
      ])}
    </Table>
  );
}

function Groups({ groups }: { groups: Map<string, Map<string, Estimate>> }): JSX.Element {
  const stems = [...new Set([...groups.values()].flatMap((own) => [...own.keys()]))];
  const cell = (estimate?: Estimate): JSX.Element | undefined =>
    estimate && (
      <>
        <Estimated {...estimate} /> <StandardError {...estimate} />
        <Interval {...estimate} />
      </>
    );
  return (
    <Table
      title={t("Parameters of each group")}
      headings={[t("Group"), ...stems.map((stem) => <Name key={stem} name={stem} />)]}
      note={t("Each has its standard error, and in brackets its 95% profile interval.")}
    >
      {[...groups].map(([group, own]) => (
        <tr key={group}>
          <th scope="row">{group}</th>
          {stems.map((stem) => (
            <td key={stem}>{cell(own.get(stem))}</td>
          ))}
        </tr>
      ))}
    </Table>
  );
}

function Correlation({ report }: { report: FitReport }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{t("Correlation of the parameters")}</summary>
      {isOpen && <Correlations names={Object.keys(report.parameters)} matrix={report.correlation} />}
    </details>
  );
}

function Correlations({ names, matrix }: { names: string[]; matrix: FitReport["correlation"] }): JSX.Element {
  const heading = (k: number, scope: "row" | "col"): JSX.Element => (
    <th key={k} scope={scope}>
      <Name name={names[k]} />
    </th>
  );
  const cell = (r: number | undefined, k = 0): JSX.Element => (
    <td key={k} style={{ "--strength": `${Math.round(30 * (r ?? 0) ** 4)}%` }} data-value={r}>
      {r?.toFixed(3).replace("-", "−") ?? "–"}
    </td>
  );
  const isWhole = names.length <= LARGEST_MATRIX;
  const pairs = matrix.flatMap((row, i) => row.slice(0, i).flatMap((r, j) => (r ? [{ r, i, j }] : [])));
  const strongest = pairs.sort((a, b) => Math.abs(b.r) - Math.abs(a.r)).slice(0, LARGEST_MATRIX);
  return (
    <>
      <div class="scrolling" tabIndex={0} role="group" aria-label={t("Correlation of the parameters")}>
        <table class="correlation">
          {isWhole && (
            <thead>
              <tr>
                <td />
                {names.slice(0, -1).map((_, k) => heading(k, "col"))}
              </tr>
            </thead>
          )}
          <tbody>
            {isWhole
              ? matrix
                  .slice(1)
                  .map((row, k) => <tr key={k}>{[heading(k + 1, "row"), row.slice(0, k + 1).map(cell)]}</tr>)
              : strongest.map(({ r, i, j }) => (
                  <tr key={`${i} ${j}`}>{[heading(j, "row"), heading(i, "row"), cell(r, -1)]}</tr>
                ))}
          </tbody>
        </table>
      </div>
      <p class="hint">
        {t("Near ±1, the data can hardly tell two parameters apart. The JSON holds all pairs, and the covariance.")}
      </p>
    </>
  );
}
