import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Plan, RankingVerdict } from "../../core/generated.ts";
import { t } from "../../core/translate.ts";
import { useAnswer } from "../../experiment/results.ts";
import { Help } from "../../ui/Help.tsx";
import { Icon } from "../../ui/Icon.tsx";
import { edit, experiment } from "../session.ts";

const VERDICTS: Record<RankingVerdict, [tone: string, word: string]> = {
  holds: ["good", t("Holds")],
  unclear: ["", t("Unclear")],
  changes: ["bad", t("Does not hold")],
};

/** A change of the plan draws the results anew, and the user should find themselves where they were. */
let wasLeftHere = false;

/** Runs that ended at the centre of the box, and whether the ranking holds when the problems are moved. */
export function Bias({ plan }: { plan: Plan }): JSX.Element {
  const found = useAnswer(experiment.results, (api) => api.bias(), []);
  const section = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    if (!wasLeftHere || !found) return;
    wasLeftHere = false;
    section.current!.focus();
  }, [found]);
  const setMoved = (moved?: string): void => {
    edit({ moved });
    wasLeftHere = true;
    if (moved) void experiment.start();
  };
  const isBusy = ["running", "paused"].includes(experiment.state.value);
  const isFinal = experiment.done.value === plan.total;
  return (
    <section ref={section} class="bias" tabIndex={-1} aria-labelledby="bias">
      <div class="section-head">
        <div class="helped">
          <h2 id="bias" class="eyebrow">
            {t("Bias check")}
          </h2>
          <Help to="lab/bias-checks" />
        </div>
      </div>
      {found && found.centre.length > 0 && <p class="warnings">{found.centre.join(" ")}</p>}
      <div class="findings" role="status">
        {found?.isMoved && !isFinal && <p class="hint">{t("The verdict appears when all the runs are done.")}</p>}
        {isFinal &&
          found?.checks.map(({ verdict, sentences: [first, ...rest] }) => (
            <p key={first}>
              {verdict && <span class={`chip ${VERDICTS[verdict][0]}`}>{VERDICTS[verdict][1]}</span>} <b>{first}</b>{" "}
              {rest.join(" ")}
            </p>
          ))}
        {isFinal && found && found.leftOut.length > 0 && <p class="hint">{found.leftOut.join(" ")}</p>}
      </div>
      {found?.isMoved ? (
        <p class="offer hint">
          {t("The table “Moved problems” has the means. The other counts and ranks leave the moved problems out.")}
          {plan.link.includes("&moved=") && (
            <button class="link" disabled={isBusy} onClick={() => setMoved(undefined)}>
              {t("Remove the check")}
            </button>
          )}
        </p>
      ) : (
        <p class="offer hint">
          <button
            class="button"
            disabled={isBusy || !found || found.refusal !== undefined || plan.refusal !== undefined}
            onClick={() => setMoved("1")}
          >
            <Icon name="play" />
            {t("Repeat with the problems moved")}
          </button>
          {found?.refusal
            ? t("The check cannot be made: {reason}.", { reason: found.refusal })
            : t("Each problem is moved within its box and run again, to see whether the ranking holds.")}
        </p>
      )}
    </section>
  );
}
