// The figure as the core draws it, its options, and the picking of its points.

import type { JSX, TargetedMouseEvent } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { DrawnPoint, FitFigure, Plot, PlottedFit } from "../core/generated.ts";
import { t } from "../core/translate.ts";
import { Refusal } from "../modelling/FormulaInput.tsx";
import { solveRequest } from "../modelling/request.ts";
import { figure as short } from "../ui/format.ts";
import { Help } from "../ui/Help.tsx";
import { Icon } from "../ui/Icon.tsx";
import { Switch } from "../ui/Switch.tsx";
import { fitFigure } from "../wasm/full.js";
import { editFigure, request } from "./request.ts";
import { errorAt, isHeld, refit, toggleExcluded } from "./work.ts";

/** A point can be picked from so many pixels away. */
const REACH = 12;

const STEPS: Record<string, number> = { ArrowRight: 1, ArrowLeft: -1, PageDown: 10, PageUp: -10 };
const SERIES_STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 };

interface Props {
  plot: Plot;
  rivals?: PlottedFit[2];
  width: number;
}

export function Figure({ plot, rivals, width }: Props): JSX.Element {
  const wanted = JSON.stringify(solveRequest.value.figure);
  const height = Math.round(Math.max(200, Math.min(width * 0.56, innerHeight - 400)));
  const { svg, points, options } = useMemo(
    () => fitFigure(solveRequest.peek(), plot, rivals ?? [], width, height) as FitFigure,
    [plot, rivals, wanted, width, height],
  );
  // The series and the row, since a point's place in its series changes when it is excluded.
  const [picked, setPicked] = useState<string>();
  const nameOf = ({ of: [series, k] }: DrawnPoint): string => `${series} ${plot.series[series].keys[k]}`;
  const marks = points.filter((point) => nameOf(point) === picked);
  const canExclude = request.value.formula.trim() !== "";
  const toggle = ({ of: [series, k] }: DrawnPoint): void => toggleExcluded(plot.series[series].keys[k]);

  const nearest = (event: TargetedMouseEvent<HTMLElement>): DrawnPoint | undefined => {
    const { left, top } = event.currentTarget.getBoundingClientRect();
    const distance = ({ at }: DrawnPoint): number =>
      Math.hypot(at[0] + left - event.clientX, at[1] + top - event.clientY);
    return points.filter((point) => distance(point) < REACH).sort((a, b) => distance(a) - distance(b))[0];
  };
  const pick = (point?: DrawnPoint): void => setPicked(point && nameOf(point));
  const click = (event: TargetedMouseEvent<HTMLElement>): void => {
    const point = nearest(event);
    pick(point);
    if (point && canExclude) toggle(point);
  };
  const press = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const inOrder = [...new Map(points.map((point) => [nameOf(point), point])).values()].sort(
      ({ of: a }, { of: b }) => a[0] - b[0] || plot.series[a[0]].x[a[1]] - plot.series[b[0]].x[b[1]],
    );
    const place = inOrder.findIndex((point) => nameOf(point) === picked);
    if (event.key in STEPS) pick(inOrder[Math.max(0, Math.min(inOrder.length - 1, place + STEPS[event.key]))]);
    else if (event.key in SERIES_STEPS) {
      const series = place < 0 ? 0 : inOrder[place].of[0] + SERIES_STEPS[event.key];
      pick(inOrder.find(({ of }) => of[0] === series) ?? inOrder[place]);
    } else if (["Enter", " ", "Delete"].includes(event.key) && marks[0] && canExclude) toggle(marks[0]);
    else return;
    event.preventDefault();
  };
  return (
    <div class="fit-figure">
      <div
        id="fit-plot"
        class={`${isHeld.value ? "stale" : ""} ${marks[0] && canExclude ? "picking" : ""}`}
        role="application"
        tabIndex={0}
        aria-label={t("The figure. Arrow keys move among its points, and Enter excludes one or takes it back.")}
        onPointerMove={(event) => pick(nearest(event))}
        onPointerLeave={() => pick()}
        onBlur={() => pick()}
        onClick={click}
        onKeyDown={press}
      >
        <div dangerouslySetInnerHTML={{ __html: svg }} />
        {marks.map(({ at: [left, top] }, k) => (
          <i key={k} style={{ left: `${left}px`, top: `${top}px` }} />
        ))}
      </div>
      <p class="hint picked" role="status">
        {marks[0]
          ? describe(plot, marks[0])
          : canExclude && t("Click a point to exclude it, and again to take it back.")}
      </p>
      <Excluded />
      <Options plot={plot} options={options} />
    </div>
  );
}

function describe(plot: Plot, { of: [place, k] }: DrawnPoint): string {
  const { name, lines, x, y, excluded } = plot.series[place];
  const point = t("row {row}: {x}, {y}", { row: lines[k], x: short(x[k], 6), y: short(y[k], 6) });
  return [name, point, excluded[k] && t("excluded")].filter(Boolean).join(" · ");
}

function Excluded(): JSX.Element | null {
  const { excluded } = request.value;
  if (excluded.length === 0) return null;
  return (
    <div class="excluded" role="group" aria-label={t("Excluded rows")}>
      <span class="hint">{t("Excluded rows")}</span>
      {excluded.map((key) => (
        <button
          key={key}
          class="button"
          aria-label={t("Take back row {key}", { key })}
          onClick={() => toggleExcluded(key)}
        >
          {key}
          <Icon name="close" />
        </button>
      ))}
      {excluded.length > 1 && (
        <button class="link" onClick={() => refit({ excluded: [] })}>
          {t("Take all back")}
        </button>
      )}
      <Refusal error={errorAt("excluded")} />
    </div>
  );
}

function Options({ plot, options }: { plot: Plot; options: FitFigure["options"] }): JSX.Element {
  const choice = (key: string, label: string, choices: Record<string, string>, usual = ""): JSX.Element => (
    <div class="field">
      <span>{label}</span>
      <Switch
        label={label}
        choices={choices}
        chosen={options[key] ?? usual}
        onChoose={(value) => editFigure(key, value)}
      />
    </div>
  );
  const title = (key: string, label: string, placeholder: string): JSX.Element => (
    <label class="field">
      <span>{label}</span>
      <input
        class="input"
        value={solveRequest.value.figure[key] ?? ""}
        placeholder={placeholder}
        onInput={(event) => editFigure(key, event.currentTarget.value)}
      />
    </label>
  );
  const scales = { linear: t("linear"), log: t("logarithmic") };
  const bands = { none: t("none"), confidence: t("confidence"), prediction: t("prediction"), both: t("both") };
  return (
    <details>
      <summary>{t("Axes, error bars and bands")}</summary>
      <div class="figure-options">
        {choice("x-scale", t("Axis across"), scales)}
        {choice("y-scale", t("Axis up"), scales)}
        {title("x-title", t("Title across"), plot.x_title)}
        {title("y-title", t("Title up"), plot.y_title)}
        {choice("points", t("Replicates"), { all: t("every point"), sd: t("mean ± SD"), sem: t("mean ± SEM") }, "all")}
        {choice("bands", t("95% bands"), bands, "confidence")}
        {choice(
          "residuals",
          t("Residuals"),
          { x: t("by predictor"), fitted: t("by fitted value"), none: t("none") },
          "x",
        )}
        {plot.series.length > 1 && choice("panels", t("Panels"), { one: t("all in one"), each: t("one each") })}
      </div>
      <div class="helped">
        <span class="hint">{t("None of these changes the fit.")}</span>
        <Help to="figures" />
      </div>
    </details>
  );
}
