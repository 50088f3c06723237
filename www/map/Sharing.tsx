import type { JSX } from "preact";
import { Code } from "../ui/Code.tsx";
import { saveSvg, saveSvgAsPng } from "../ui/pictures.ts";
import { SaveButton } from "../ui/SaveButton.tsx";
import { map } from "./session.ts";

const MARGIN = 16;

/** The map as it stands, with a margin round it. */
function drawn(): Element {
  const svg = document.querySelector(".heat-map")!.cloneNode(true) as SVGSVGElement;
  const [width, height] = [svg.width, svg.height].map(({ baseVal }) => (baseVal.value += 2 * MARGIN));
  svg.setAttribute("viewBox", `${-MARGIN} ${-MARGIN} ${width} ${height}`);
  svg.querySelector(".sheet")!.setAttribute("transform", `translate(${-MARGIN} ${-MARGIN})`);
  return svg;
}

export function Sharing(): JSX.Element | null {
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
