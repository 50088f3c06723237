import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import type { Plan } from "../../core/generated.ts";
import { lacksMinimum } from "../../core/spec-text.ts";
import { t } from "../../core/translate.ts";
import { Figure } from "../../experiment/Figure.tsx";
import { useAnswer } from "../../experiment/results.ts";
import type { ResultIndex } from "../../experiment/types.ts";
import { Help } from "../../ui/Help.tsx";
import { IconButton } from "../../ui/Icon.tsx";
import { reducedMotion } from "../../ui/theme.ts";
import { experiment } from "../session.ts";
import { Bias } from "./Bias.tsx";
import { Exchange } from "./Exchange.tsx";
import { RunLinks } from "./RunLinks.tsx";
import { Sensitivity } from "./Sensitivity.tsx";
import { Tables } from "./Tables.tsx";

export function Results({ plan }: { plan: Plan }): JSX.Element {
  const { results } = experiment;
  const { cases } = plan;
  const [current, setCurrent] = useState(0);
  const closeUp = useRef<HTMLElement>(null);
  const pick = ([, caseIndex]: ResultIndex): void => {
    setCurrent(caseIndex);
    closeUp.current!.scrollIntoView({ block: "nearest", behavior: reducedMotion.peek() ? "auto" : "smooth" });
  };
  const warnings = useAnswer(results, (api) => api.warnings(), []) ?? [];
  const { dim, hasRunLengths } = cases[current];
  const isImported = plan.algorithms.length === 0;
  const empty = isImported ? t("The imported files hold no curves") : undefined;
  const turn = (step: number): void => setCurrent((current + step + cases.length) % cases.length);
  return (
    <>
      {warnings.length > 0 && (
        <div class="warnings" role="alert">
          {warnings.map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        </div>
      )}
      <section ref={closeUp} aria-labelledby="close-up">
        <div class="section-head">
          <div class="helped">
            <h2 id="close-up" class="eyebrow">
              {t("One problem")}
            </h2>
            <Help to="lab/what-a-run-counts-as" />
          </div>
          <div class="row chooser">
            <select
              class="input"
              aria-label={t("Problem on show")}
              value={current}
              onChange={(event) => setCurrent(Number(event.currentTarget.value))}
            >
              {cases.map(({ label, title, numbered, dim }, index) => (
                <option key={index} value={index}>
                  {numbered ? `${label} · ${title}` : label} · D = {dim}
                </option>
              ))}
            </select>
            <IconButton icon="left" label={t("Previous problem")} onClick={() => turn(-1)} />
            <IconButton icon="right" label={t("Next problem")} onClick={() => turn(1)} />
          </div>
        </div>
        <div class="figures">
          <Figure
            results={results}
            spec={{ kind: "convergence", case: current }}
            title={t("Convergence")}
            empty={empty}
          />
          <Figure results={results} spec={{ kind: "boxes", case: current }} title={t("Final results")}>
            {plan.countsGenerations || isImported
              ? t("Each dot is a run. Those that Watch can replay are links.")
              : t("Each dot is a run. Click one to replay it in Watch.")}
          </Figure>
        </div>
        <RunLinks results={results} labels={experiment.labels.value} caseIndex={current} />
      </section>
      <Tables current={current} onPick={pick} />
      <Bias plan={plan} />
      <section aria-labelledby="overall">
        <div class="section-head">
          <div class="helped">
            <h2 id="overall" class="eyebrow">
              {t("All problems")}
            </h2>
            <Help to="lab/pictures" />
          </div>
        </div>
        <div class="figures">
          {hasRunLengths ? (
            <Figure
              results={results}
              spec={{ kind: "lengths", dim }}
              title={t("Run lengths on BBOB at D = {dim}", { dim })}
            >
              {t(
                "The share of COCO’s target errors, five to a decade from 100 down, that the runs have reached. The thin lines are the COCO platform’s best entries, with each target counted at its expected run time.",
              )}
            </Figure>
          ) : (
            <Figure
              results={results}
              spec={{ kind: "targets", dim }}
              title={t("Targets reached at D = {dim}", { dim })}
              empty={empty}
            >
              {t("The share of 51 target errors, from 100 down to 1e−8, that the runs have reached.")}
              {(warnings.length > 0 || cases.some(({ name }) => lacksMinimum(name))) &&
                ` ${t("Without a known minimum, they lie above the lowest value found.")}`}
            </Figure>
          )}
          <Figure
            results={results}
            spec={{ kind: "ranks", dim }}
            title={t("Critical difference at D = {dim}", { dim })}
            empty={t("Appears once two or more algorithms can all be compared on a problem")}
          >
            {t(
              "Ranks by the means; 1 is best. A bar joins algorithms that Nemenyi’s test cannot tell apart at {alpha}.",
              { alpha: experiment.report.value?.options.alpha ?? "" },
            )}
          </Figure>
        </div>
      </section>
      {plan.sweeps.length > 0 && <Sensitivity plan={plan} current={current} />}
      <Exchange plan={plan} />
    </>
  );
}
