// The racers and their convergence chart on one sheet, for a saved picture or a video's frame.

import type { Setup } from "../../core/types.ts";
import { numberOf } from "../../gallery/names.ts";
import { count, figure } from "../../ui/format.ts";
import { blankCanvas, PNG_RATIO, savePng, saveSvg } from "../../ui/pictures.ts";
import { theme } from "../../ui/theme.ts";
import { drawChart } from "../../wasm/evoscope.js";
import { chartSvg } from "../../wasm/full.js";
import { bands } from "../bands.ts";
import { captionOf, chartOf, isRelative } from "../chart.ts";
import { shortName } from "../names.ts";
import { shotOfGround } from "../selection.ts";
import { disc } from "../stage/glyphs.ts";
import { SeenMarks } from "../stage/key.ts";
import type { Pen } from "../stage/pen.ts";
import { MARGIN, Plot } from "../stage/plot.ts";
import { drawScene, scenes } from "../stage/scene.ts";
import { viewport } from "../stage/viewport.ts";
import { drawKey } from "./poster-key.ts";
import { SvgPen } from "./svg-pen.ts";

const PADDING = 16;
const HEADING = 40;
const READOUT = 28;
const KEY = 24;
const LONGEST_LABEL = 26;
const CHART_WIDTH = 420;
/** plotters places everything on whole units, so an SVG chart is drawn large and scaled down. */
const SVG_CHART_RATIO = 8;

interface Layout {
  width: number;
  height: number;
  /** Of each racer's square. */
  side: number;
  chart: { x: number; y: number; width: number; height: number };
}

/** Its sides are multiples of four, since a video needs even ones. */
export function layoutOf({ algorithms: { length } }: Setup): Layout {
  const side = length === 1 ? 520 : 400;
  const [x, rows] = [PADDING + Math.min(length, 2) * (side + PADDING), Math.ceil(length / 2)];
  const chart = { x, y: PADDING + HEADING + READOUT, width: CHART_WIDTH, height: rows === 1 ? side - 24 : 520 };
  const height = 2 * PADDING + HEADING + rows * (READOUT + side) + KEY;
  return { width: x + CHART_WIDTH + PADDING, height, side, chart };
}

export function fileNameOf({ algorithms, problem }: Setup): string {
  const subject = problem.suite === "formula" ? "formula" : problem.name.replace(":", "-f");
  return [...algorithms.map(({ name }) => name), subject].join("-");
}

/** All but the chart itself. */
function drawPoster(pen: Pen, setup: Setup, seen: SeenMarks): void {
  const { algorithms, problem, dim, seed } = setup;
  const [colours, now] = [theme.peek(), performance.now()];
  const { width, height, side, chart } = layoutOf(setup);
  const write = (text: string, x: number, y: number, font: string, colour: string, align: CanvasTextAlign): void => {
    Object.assign(pen, {
      font: `${font} ${colours.font}`,
      fillStyle: colour,
      textAlign: align,
      textBaseline: "middle",
    });
    pen.fillText(text, x, y);
  };
  pen.fillStyle = colours.paper;
  pen.fillRect(0, 0, width, height);
  const moves = problem.suite === "classic" ? problem.text.split(",").slice(1) : [];
  const facts = [...moves, dim > 2 ? `a slice of ${dim} dimensions` : `D=${dim}`, `seed ${seed}`].join(" · ");
  write(
    `${numberOf(problem, true)} ${problem.title}`.trim(),
    PADDING + MARGIN.left,
    30,
    "600 18px",
    colours.ink,
    "left",
  );
  write(facts, width - PADDING - 14, 30, "12px", colours.muted, "right");

  shotOfGround.peek()?.pictures.forEach(({ error, evaluations }, racer) => {
    pen.save();
    const row = Math.floor(racer / 2);
    pen.translate(PADDING + (racer % 2) * (side + PADDING), PADDING + HEADING + READOUT + row * (READOUT + side));
    pen.fillStyle = colours.series[racer];
    pen.beginPath();
    disc(pen, MARGIN.left + 5, -10, 5);
    pen.fill();
    const { label } = algorithms[racer];
    write(
      label.length <= LONGEST_LABEL ? label : shortName(algorithms, racer),
      MARGIN.left + 16,
      -10,
      "600 13px",
      colours.ink,
      "left",
    );
    const standing = `${isRelative(setup) ? "best" : "error"} ${figure(error, 3)} after ${count(evaluations)}`;
    write(standing, side - MARGIN.right, -10, "12px", colours.muted, "right");
    const scene = scenes[racer];
    drawScene(new Plot(pen, colours, scene.ground.windowOf(viewport.at(now)), side), scene, racer, now);
    pen.restore();
  });
  drawKey(pen, seen, [PADDING + MARGIN.left, height - PADDING - 6]);

  const seeds = bands.isVeiled.peek() ? 0 : Math.min(...bands.quartiles.peek().map(({ seeds }) => seeds));
  const [left, right] = [chart.x + 38, chart.x + chart.width - 14];
  write("Convergence", left, chart.y - 10, "600 13px", colours.ink, "left");
  write(captionOf(setup), right, chart.y - 10, "12px", colours.muted, "right");
  if (seeds > 0 && seeds < Infinity) {
    const key = `Shaded: median and quartiles of ${seeds} other seeds`;
    write(key, right, chart.y + chart.height + 12, "11px", colours.muted, "right");
  }
}

/** `context` is scaled by `ratio`. The frames of one video share their `seen`. */
export function paintPoster(context: CanvasRenderingContext2D, setup: Setup, ratio: number, seen: SeenMarks): void {
  const { x, y, width, height } = layoutOf(setup).chart;
  const chart = blankCanvas(width * ratio, height * ratio);
  chart.lineJoin = "round";
  drawChart(chart.canvas, chartOf("errors", setup, ratio));
  drawPoster(context, setup, seen);
  context.drawImage(chart.canvas, x, y, width, height);
}

export function savePosterAsPng(setup: Setup): Promise<void> {
  const { width, height } = layoutOf(setup);
  const context = blankCanvas(width, height, PNG_RATIO);
  paintPoster(context, setup, PNG_RATIO, new SeenMarks());
  return savePng(fileNameOf(setup), context.canvas);
}

/** Marks, text and curves are vectors; the landscape's colours are an image within it. */
export function savePosterAsSvg(setup: Setup): void {
  const { width, height, chart } = layoutOf(setup);
  const pen = new SvgPen(width, height);
  drawPoster(pen, setup, new SeenMarks());
  const [across, down] = [chart.width * SVG_CHART_RATIO, chart.height * SVG_CHART_RATIO];
  pen.include(chartSvg(across, down, chartOf("errors", setup, SVG_CHART_RATIO)), chart);
  saveSvg(fileNameOf(setup), pen.svg);
}
