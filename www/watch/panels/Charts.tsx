import type { JSX } from "preact";
import { settingOf } from "../../core/spec-text.ts";
import type { Setup } from "../../core/types.ts";
import { count } from "../../ui/format.ts";
import { rgb, seriesColour, theme } from "../../ui/theme.ts";
import { useCanvas } from "../../ui/useCanvas.ts";
import { drawChart } from "../../wasm/evoscope.js";
import { bands } from "../bands.ts";
import { player } from "../player.ts";
import { leadAlgorithm, leadPicture, shotOfGround } from "../selection.ts";
import { Panel } from "./Panel.tsx";

/** plotters draws on whole pixels, which looks ragged unless they are small. */
const LEAST_RATIO = 2;

interface CurvesProps {
  of: "errors" | "diversity";
  budget: number;
  label: string;
  /** Whether the minimum is unknown, so that heights are measured from the lowest value in the chart. */
  isRelative?: boolean;
}

function Curves({ of, budget, label, isRelative }: CurvesProps): JSX.Element {
  const canvas = useCanvas(
    ({ canvas, context, ratio }) => {
      const { font, muted, rule, series } = theme.value;
      const curves = (shotOfGround.value?.pictures ?? []).map(({ history, evaluations }, racer) => ({
        colour: rgb(series[racer]),
        points: history[of],
        stepped: of === "errors",
        until: Math.min(evaluations, budget),
        band: of === "errors" ? (bands.quartiles.value[racer]?.rows ?? []) : [],
      }));
      if (isRelative) {
        const lowest = Math.min(...curves.flatMap(({ points, band }) => [...points, ...band].map((row) => row[1])));
        const lowered = <Row extends number[]>(row: Row): Row =>
          row.map((value, k) => (k > 0 ? value - lowest : value)) as Row;
        for (const curve of curves)
          Object.assign(curve, { points: curve.points.map(lowered), band: curve.band.map(lowered) });
      }
      context.resetTransform();
      context.lineJoin = "round";
      drawChart(canvas, { ratio, font, text: rgb(muted), grid: rgb(rule), budget, series: curves });
    },
    [budget, isRelative],
    LEAST_RATIO,
  );
  return <canvas ref={canvas} class={`chart ${of}-chart`} role="img" aria-label={label} />;
}

export function Convergence({ setup }: { setup: Setup }): JSX.Element {
  const quartiles = bands.quartiles.value;
  const [seeds, of] = [Math.min(...quartiles.map(({ seeds }) => seeds)), quartiles.at(0)?.of];
  const isRelative = setup.problem.suite === "formula" && settingOf(setup.problem.text, "minimum") === undefined;
  const height = isRelative ? "height above the lowest found" : "error";
  return (
    <Panel name="convergence" title="Convergence" aside={isRelative ? height : "error against evaluations"}>
      <Curves
        of="errors"
        budget={setup.evals}
        isRelative={isRelative}
        label={`The best ${height} so far against evaluations, on a log axis`}
      />
      <ul class="chart-key hint">
        {setup.algorithms.map(({ label }, racer) => (
          <li key={racer}>
            <span class="line" style={{ background: seriesColour(racer) }} />
            {setup.algorithms.length > 1 ? label : "this seed"}
          </li>
        ))}
        <li data-testid="band" data-seeds={of && seeds}>
          <span class="band" style={{ color: setup.algorithms.length > 1 ? "var(--muted)" : seriesColour(0) }} />
          median and quartiles of {of && seeds < of ? `${seeds}/${of}` : of} other seeds
        </li>
      </ul>
    </Panel>
  );
}

export function Diversity({ setup }: { setup: Setup }): JSX.Element {
  return (
    <Panel name="diversity" title="Diversity" aside="spread, as a share of the box">
      <Curves of="diversity" budget={setup.evals} label="The members' spread against evaluations, on a log axis" />
    </Panel>
  );
}

export function Credits(): JSX.Element {
  const credits = leadPicture.value?.history.credits ?? [];
  const most = Math.max(1, ...credits.map(({ count }) => count));
  return (
    <Panel name="credits" title="Improvements" aside="new best points, by operator">
      <dl style={{ "--level": seriesColour(player.lead.value) }}>
        {leadAlgorithm.value?.operators.map((operator) => {
          const found = credits.find((credit) => credit.operator === operator)?.count ?? 0;
          return (
            <div key={operator}>
              <dt>{operator}</dt>
              <dd class="meter" aria-hidden="true">
                <span style={{ width: `${(100 * found) / most}%` }} />
              </dd>
              <dd class="number">{count(found)}</dd>
            </div>
          );
        })}
      </dl>
    </Panel>
  );
}
