import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { resolved } from "../../ui/format.ts";
import { theme } from "../../ui/theme.ts";
import { useCanvas } from "../../ui/useCanvas.ts";
import { shotOfGround } from "../selection.ts";
import type { Backdrop } from "./backdrop.ts";
import { drawGlyphs, type Glyph, GLYPHS } from "./glyphs.ts";

interface ScaleProps {
  backdrop: Backdrop;
  /** Whose scale it is, where each racer has its own. */
  owner?: string;
}

function Key({ glyph }: { glyph: Glyph }): JSX.Element {
  const unit = GLYPHS[glyph].size > 1.5 ? 2.2 : 3.8;
  const canvas = useCanvas(({ context }) => drawGlyphs(context, theme.value, glyph, [8, 8], unit), [glyph]);
  return (
    <li>
      <canvas ref={canvas} aria-hidden="true" />
      {GLYPHS[glyph].name}
    </li>
  );
}

/** Names each kind of mark that has appeared. It only grows, so it holds still while phases come and go. */
export function Legend({ hasOptimum, backdrop, owner }: ScaleProps & { hasOptimum: boolean }): JSX.Element {
  const seen = useMemo(() => new Set<string>(["member", "best"]), []);
  const names = useComputed(() => {
    for (const { broods, elites, ellipses, odds, stories } of shotOfGround.value?.pictures ?? []) {
      broods.forEach(({ kind }) => seen.add(kind));
      if (stories.some(({ rows }) => rows.some(({ role }) => role === "mutant"))) seen.add("mutant");
      if (elites.length > 0) seen.add("elite");
      if (ellipses.length > 0) seen.add("model");
      if (odds.length > 0) seen.add("odds");
    }
    return [...seen].join();
  }).value.split(",");
  const glyphs = (Object.keys(GLYPHS) as Glyph[]).filter((glyph) =>
    glyph === "optimum" ? hasOptimum : names.includes(glyph),
  );
  return (
    <ul class="legend" aria-label="Marks">
      {glyphs.map((glyph) => (
        <Key key={glyph} glyph={glyph} />
      ))}
      {names.includes("model") && (
        <li title="One and two standard deviations">
          <span class="ellipse" />
          model
        </li>
      )}
      {names.includes("odds") && (
        <li>
          <span class="halo" />
          odds as a parent
        </li>
      )}
      {backdrop.layers.value.at(-1)?.shaded && (
        <li>
          <span class="hatch" />
          infeasible or undefined
        </li>
      )}
      <ColourScale backdrop={backdrop} owner={owner} />
    </ul>
  );
}

/** The colours are fitted to the part in view, so their values are shown beside them. */
function ColourScale({ backdrop, owner }: ScaleProps): JSX.Element {
  const [low, , high] = backdrop.layers.value.at(-1)?.scale ?? [NaN, NaN, NaN];
  return (
    <li class="colour-scale number" title="The values in view. Low values get more of the colours.">
      {owner && <span class="owner">{owner}’s slice:</span>}
      <span>{resolved(low, (high - low) / 10)}</span>
      <span class="ramp" />
      <span>{resolved(high, (high - low) / 10)}</span>
    </li>
  );
}
