import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";
import { theme } from "../../ui/theme.ts";
import { useCanvas } from "../../ui/useCanvas.ts";
import { player } from "../player.ts";
import { shotOfGround } from "../selection.ts";
import { Backdrop } from "./backdrop.ts";
import { colourOf, type Glyph } from "./glyphs.ts";
import type { Ground } from "./ground.ts";
import { drawMirror } from "./marks.ts";
import { MARGIN, Plot } from "./plot.ts";
import { viewport } from "./viewport.ts";

const LEAST_MAGNIFICATION = 4;
const MOST_SPECKS = 300;
/** In pixels: the view's frame stays visible at any magnification. */
const LEAST_FRAME = 9;

interface Props {
  racer: number;
  ground: Ground;
}

/** While the view is magnified, the whole box in a corner: kicks and opposites land far from the population. */
export function Inset({ racer, ground }: Props): JSX.Element | null {
  const span = useComputed(() => viewport.target.value.span).value;
  return span * LEAST_MAGNIFICATION <= ground.overview.span ? <WholeBox racer={racer} ground={ground} /> : null;
}

function WholeBox({ racer, ground }: Props): JSX.Element {
  const backdrop = useMemo(() => new Backdrop(ground), [ground]);
  useEffect(() => () => backdrop.close(), [backdrop]);
  const canvas = useCanvas(
    ({ context, width, ratio }) => {
      const window = ground.windowOf(ground.overview);
      const plot = new Plot(context, theme.value, window, width + MARGIN.left + MARGIN.right);
      context.translate(-MARGIN.left, -MARGIN.top);
      // A slice would need painting again at every new best point.
      if (ground.dim <= 2) {
        backdrop.want({ window, pixels: Math.round(width * ratio), ratio: 0, theme: plot.theme });
        backdrop.draw(plot, Infinity);
        Object.assign(context, { fillStyle: plot.theme.paper, globalAlpha: 0.6 });
        context.fillRect(MARGIN.left, MARGIN.top, width, width);
        context.globalAlpha = 1;
      }
      const shot = shotOfGround.value;
      const picture = shot?.pictures[racer];
      if (picture && shot.arrived && player.arePhasesLegible.value) {
        if (picture.mirror) drawMirror(plot, picture.mirror);
        for (const { kind, places } of picture.broods) drawSpecks(plot, kind, places, 3);
      }
      if (picture) drawSpecks(plot, "member", picture.members, 2);
      drawFrame(plot, ground);
    },
    [backdrop, racer],
  );
  const label = "The whole box, with a frame round the part in view";
  return <canvas ref={canvas} class="inset" role="img" aria-label={label} />;
}

function drawSpecks(plot: Plot, glyph: Glyph, places: number[], side: number): void {
  const stride = 2 * Math.ceil(places.length / 2 / MOST_SPECKS);
  plot.context.fillStyle = colourOf(glyph, plot.theme);
  for (let k = 0; k < places.length; k += stride) {
    plot.context.fillRect(plot.x(places[k]) - side / 2, plot.y(places[k + 1]) - side / 2, side, side);
  }
}

function drawFrame(plot: Plot, ground: Ground): void {
  const [left, right, bottom, top] = ground.windowOf(viewport.target.value);
  const [x, y] = plot.at([(left + right) / 2, (bottom + top) / 2]);
  const width = Math.max(plot.x(right) - plot.x(left), LEAST_FRAME);
  const height = Math.max(plot.y(bottom) - plot.y(top), LEAST_FRAME);
  const frame = plot.trace();
  frame.rect(x - width / 2, y - height / 2, width, height);
  plot.stroke(frame, plot.theme.ink, 1);
}
