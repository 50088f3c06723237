import type { JSX } from "preact";
import { t } from "../core/translate.ts";
import { Typeset } from "../modelling/Typeset.tsx";
import { isRunning } from "../modelling/search.ts";
import { useWidth } from "../ui/useWidth.ts";
import { Figure } from "./Figure.tsx";
import { Findings } from "./Findings.tsx";
import { fit, isHeld, model, table } from "./work.ts";

/** A figure with more series takes too long to draw for each step of a search. */
const MOST_LIVE = 8;

/** The model as it was understood, over the data. */
export function FitView(): JSX.Element {
  const [ref, width] = useWidth<HTMLDivElement>();
  const { lines, error } = model.value;
  const isAwaited = isRunning.value && !isHeld.value && (fit.value?.[1].series.length ?? 0) > MOST_LIVE;
  const [, plot = model.value.plot, rivals] = (isAwaited ? undefined : fit.value) ?? [];
  const isDrawable = plot?.series.some(({ x }) => x.length > 0) === true;
  return (
    <>
      {lines.length > 0 && (
        <div class={`statement ${error?.field.name === "formula" ? "stale" : ""}`} data-testid="typeset">
          <span>{t("fit")}</span>
          <div class="definitions">
            {lines.map((line, k) => (
              <Typeset key={k} line={line} />
            ))}
          </div>
        </div>
      )}
      <div ref={ref}>
        {isDrawable ? (
          width > 0 && <Figure plot={plot} rivals={rivals} width={width} />
        ) : (
          <p class="blank">
            {plot
              ? t("With several predictors, the data are drawn against the fitted values.")
              : (error ?? table.value.refusal)?.question
                ? t("The plot will appear once you have answered the question about the file.")
                : error
                  ? t("The plot will appear once the error in the form is corrected.")
                  : table.value.preview
                    ? t("Type a model, or pick a common one, to see your data.")
                    : t("Your data, the fitted curve and its residuals will appear here.")}
          </p>
        )}
      </div>
      {isDrawable && typeof plot.across !== "number" && (
        <p class="hint">
          {t(
            "With several predictors there is no one curve, so the data are drawn against the fitted values. A perfect fit would lie on the line.",
          )}
        </p>
      )}
      {fit.value && <Findings report={fit.value[0]} />}
    </>
  );
}
