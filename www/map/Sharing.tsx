import type { JSX } from "preact";
import { Code } from "../ui/Code.tsx";
import { saveSvg, saveSvgAsPng } from "../ui/pictures.ts";
import { SaveButton } from "../ui/SaveButton.tsx";
import { map } from "./session.ts";

export function Sharing(): JSX.Element | null {
  const drawn = (): Element => document.querySelector(".heat-map")!;
  if (!map.value) return null;
  return (
    <div class="sharing">
      <section aria-labelledby="picture">
        <h3 id="picture">Save the picture</h3>
        <div class="row">
          <SaveButton label="PNG" save={() => saveSvgAsPng("map", drawn())} />
          <SaveButton label="SVG" save={() => saveSvg("map", drawn())} />
        </div>
      </section>
      <Code link={map.value.link} />
    </div>
  );
}
