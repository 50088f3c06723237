import type { JSX } from "preact";
import type { Plan } from "../../core/generated.ts";
import { t } from "../../core/translate.ts";
import { Figure } from "../../experiment/Figure.tsx";
import { Help } from "../../ui/Help.tsx";
import { experiment } from "../session.ts";

/** Each sweep over all the problems in a dimension, and on the one on show. */
export function Sensitivity({ plan, current }: { plan: Plan; current: number }): JSX.Element {
  const { dim, label } = plan.cases[current];
  return (
    <section aria-labelledby="sensitivity">
      <div class="section-head">
        <div class="helped">
          <h2 id="sensitivity" class="eyebrow">
            {t("Sensitivity")}
          </h2>
          <Help to="report/sweeps" />
        </div>
      </div>
      <div class="figures">
        {plan.sweeps.flatMap((name, sweep) => [
          <Figure
            key={name}
            results={experiment.results}
            spec={{ kind: "sensitivity", sweep, dim }}
            title={t("Sensitivity of {sweep} at D = {dim}", { sweep: name, dim })}
          />,
          <Figure
            key={`${name} on one`}
            results={experiment.results}
            spec={{ kind: "sensitivity", sweep, dim, case: current }}
            title={t("{sweep} on {name}", { sweep: name, name: label })}
          />,
        ])}
      </div>
    </section>
  );
}
