import { ticks } from "../../ui/ticks.ts";
import type { Ground } from "./ground.ts";
import { MARGIN, type Plot } from "./plot.ts";

/** The end of each axis is kept free for its name. */
const NAME_ROOM = 28;

export function drawAxes(plot: Plot, { axes, dim }: Ground): void {
  const { context, theme, size, window } = plot;
  // The vertical axis is the horizontal one turned on its side, so long labels need no wider margin.
  const axis = (from: number, to: number, name: string, outwards: 1 | -1): void => {
    Object.assign(context, { font: `11px ${theme.font}`, fillStyle: theme.muted });
    Object.assign(context, { textAlign: "center", textBaseline: "middle" });
    for (const { value, text } of from < to ? ticks(from, to, size) : []) {
      const [along, half] = [((value - from) / (to - from)) * size, context.measureText(text).width / 2];
      context.fillRect(along - 0.5, 0, 1, 3 * outwards);
      if (along + half < size - NAME_ROOM) context.fillText(text, Math.max(along, half - 2), 12 * outwards);
    }
    plot.label(name, [size - (name.includes("_") ? 5.5 * name.length - 3 : 58), 11 * outwards], theme.muted);
  };
  context.save();
  context.translate(MARGIN.left, MARGIN.top + size);
  axis(window[0], window[1], `x_${axes[0] + 1}`, 1);
  context.rotate(-Math.PI / 2);
  if (dim === 1) axis(0, 0, "members", -1);
  else axis(window[2], window[3], `x_${axes[1] + 1}`, -1);
  context.restore();
}
