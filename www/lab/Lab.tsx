import "./lab.css";
import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { address, replaceAddress } from "../core/address.ts";
import type { Plan } from "../core/generated.ts";
import { key, plural, t } from "../core/translate.ts";
import { downloaderOf } from "../experiment/exports.ts";
import { failureNotice } from "../experiment/results.ts";
import { RunBar } from "../experiment/RunBar.tsx";
import { DocumentBar } from "../store/DocumentBar.tsx";
import { documentsOf } from "../store/documents.ts";
import { count } from "../ui/format.ts";
import { LabTabs } from "./LabTabs.tsx";
import { linkTo } from "./leaderboard/boards.ts";
import { boardsFor, Placing } from "./Placing.tsx";
import { Algorithms } from "./plan/Algorithms.tsx";
import { Budget } from "./plan/Budget.tsx";
import { Problems } from "./plan/Problems.tsx";
import { FileButton } from "../ui/FileButton.tsx";
import { Results } from "./results/Results.tsx";
import { current, experiment, openBlank, openFile, openSession, reading } from "./session.ts";

const counted = (number: number, one: string, many: string): string =>
  plural(number, one, many, { count: count(number) });

function headline({ algorithms, cases, runs }: Plan): string {
  const problems = new Map<string, number>();
  for (const { name } of cases) problems.set(name, (problems.get(name) ?? 0) + 1);
  // A problem with its own dimension has one case, whatever the others have.
  const dims = Math.max(...problems.values());
  const factors = [
    algorithms.length > 0
      ? counted(algorithms.length, key("{count} algorithm"), key("{count} algorithms"))
      : t("Imported results"),
    counted(problems.size, key("{count} problem"), key("{count} problems")),
  ];
  return [
    ...factors,
    ...(dims > 1 ? [counted(dims, key("{count} dimension"), key("{count} dimensions"))] : []),
    ...(algorithms.length > 0 ? [counted(runs, key("{count} run"), key("{count} runs"))] : []),
  ].join(" × ");
}

/** Whoever has no experiment to come back to begins with the leaderboard. */
function enter(): (() => void) | void {
  const hasNone = !current.document.peek() && documentsOf("experiment").length === 0;
  return hasNone && /^#\/*lab\/?$/i.test(address.peek()) ? replaceAddress("#/leaderboard") : openSession();
}

export function Lab(): JSX.Element | null {
  useLayoutEffect(enter, []);
  const { plan, refusal } = reading.value;
  if (!plan && !refusal) return null;
  const isLocked = ["running", "paused"].includes(experiment.state.value);
  const hasColumns = plan?.total !== 0 || experiment.labels.value.length > 0;
  const open = ([file]: File[]): void =>
    void openFile(file).catch(failureNotice(t("{name} could not be opened.", { name: file.name })));
  return (
    <div class="lab">
      <header class="lab-head">
        <h1>{plan ? headline(plan) : t("This plan cannot run yet")}</h1>
        {plan?.total === 0 ? (
          <p class="hint">
            {t("This experiment holds only imported results. Add an algorithm to run it beside them.")}
          </p>
        ) : plan && !plan.refusal ? (
          <RunBar experiment={experiment} />
        ) : (
          <p class="refusal" role="alert">
            {refusal ?? plan?.refusal}
          </p>
        )}
        {plan?.warning && (
          <p class="caution" role="status">
            {t("Note that {warning}. After any change to the plan, they are made anew.", { warning: plan.warning })}
          </p>
        )}
        {plan && <Placing plan={plan} />}
      </header>
      <div class="lab-side">
        <LabTabs leaderboard={plan && boardsFor(plan).map((board) => linkTo(board))[0]} />
        <DocumentBar current={current} onNew={openBlank} download={downloaderOf(experiment)} />
        <fieldset class="lab-plan" disabled={isLocked} aria-label={t("The plan")}>
          <Algorithms />
          <Problems />
          <Budget />
          <FileButton label={t("Open a saved experiment")} onFiles={open} />
        </fieldset>
      </div>
      <div class="lab-results">
        {plan && experiment.plan.value && hasColumns && <Results key={plan.link} plan={experiment.plan.value} />}
      </div>
    </div>
  );
}
