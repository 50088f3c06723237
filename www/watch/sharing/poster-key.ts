// The row under a saved picture: its colour scale, and what each mark means.

import { colourOnRamp, theme } from "../../ui/theme.ts";
import { shotOfGround } from "../selection.ts";
import { drawSpecimen, endsOfScale, nameOf, type SeenMarks } from "../stage/key.ts";
import type { Pen } from "../stage/pen.ts";
import { scenes } from "../stage/scene.ts";
import type { Place } from "../types.ts";

const RAMP = { width: 56, height: 9 };
const GAP = 6;

/** It runs to the right from `[x, y]`. The scale comes last, since its numbers change during a video. */
export function drawKey(pen: Pen, seen: SeenMarks, [x, y]: Place): void {
  const [colours, pictures] = [theme.peek(), shotOfGround.peek()?.pictures];
  if (!pictures) return;
  const write = (text: string): void => {
    Object.assign(pen, { font: `11px ${colours.font}`, textAlign: "left", textBaseline: "middle" });
    pen.fillStyle = colours.muted;
    pen.fillText(text, x, y);
    x += pen.measureText(text).width + GAP;
  };
  const { ground, backdrop } = scenes[0];
  for (const mark of seen.after(pictures, backdrop, ground.optima.length > 0)) {
    drawSpecimen(pen, colours, mark, [x + 5, y]);
    x += 15;
    write(nameOf(mark));
    x += GAP;
  }
  // Racers with slices of their own share no scale.
  if (pictures.some((_, racer) => scenes[racer].backdrop !== backdrop)) return;
  const [low, high] = endsOfScale(backdrop);
  x += 2 * GAP;
  write(low);
  pen.fillStyle = colours.rule;
  pen.fillRect(x - 1, y - RAMP.height / 2 - 1, RAMP.width + 2, RAMP.height + 2);
  // Each band runs to the end, so that no seam shows between them.
  for (let along = 0; along < RAMP.width; along += 2) {
    pen.fillStyle = colourOnRamp(along / RAMP.width, colours);
    pen.fillRect(x + along, y - RAMP.height / 2, RAMP.width - along, RAMP.height);
  }
  x += RAMP.width + GAP;
  write(high);
}
