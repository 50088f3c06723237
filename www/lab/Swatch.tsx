import type { JSX } from "preact";
import { seriesColour } from "../ui/theme.ts";

/** The colour of a column of the main tables. With a `place` below 0 it is not among them, and hollow. */
export function Swatch({ place }: { place: number }): JSX.Element {
  return place < 0 ? (
    <span class="swatch absent" />
  ) : (
    <span class="swatch" style={{ background: seriesColour(place) }} />
  );
}
