import type { JSX } from "preact";
import { paintSvg, savePng } from "../charts/pictures.ts";
import { snippetsOf } from "../core/full.ts";
import type { FitFiles, PlottedFit } from "../core/generated.ts";
import { t } from "../core/translate.ts";
import { json, save } from "../modelling/exports.ts";
import { resultName } from "../modelling/opening.ts";
import { solveRequest, source } from "../modelling/request.ts";
import { isRunning } from "../modelling/search.ts";
import { CopyButton } from "../ui/CopyButton.tsx";
import { SaveButton } from "../ui/SaveButton.tsx";
import { fitFiles, writeSolveRequest } from "../wasm/full.js";
import { isHeld } from "./work.ts";

/** About 370 dots to the inch at a journal's full width. */
const RATIO = 4;
/** Some browsers paint no larger canvas. */
const MOST_PIXELS = 16e6;

const TYPES = { svg: "image/svg+xml", csv: "text/csv", tex: "application/x-tex" };

export function Downloads({ fit }: { fit: PlottedFit }): JSX.Element {
  const link = (): string => writeSolveRequest(solveRequest.peek(), source.peek()?.name);
  const text = (ending: keyof typeof TYPES): string =>
    (fitFiles(link(), ...fit) as FitFiles)[ending === "tex" ? "latex" : ending];
  const saveAs = (ending: keyof typeof TYPES) => () =>
    save(`${resultName("fit")}.${ending}`, TYPES[ending], text(ending));
  const saveAsPng = async (): Promise<void> => {
    const svg = text("svg");
    const [, width, height] = /width="(\d+)" height="(\d+)"/.exec(svg)!.map(Number);
    const ratio = Math.min(RATIO, Math.sqrt(MOST_PIXELS / (width * height)));
    await savePng(resultName("fit"), (await paintSvg(new Blob([svg], { type: TYPES.svg }), ratio)).canvas);
  };
  // A file must not pair the numbers of one fit with the command of another.
  return (
    <fieldset class="downloads" disabled={isHeld.value || isRunning.value}>
      <span class="hint">{t("Figure")}</span>
      <div class="row">
        <SaveButton label="SVG" save={saveAs("svg")} />
        <SaveButton label="PNG" save={saveAsPng} />
      </div>
      <span class="hint">{t("Table")}</span>
      <div class="row">
        <SaveButton label="CSV" save={saveAs("csv")} />
        <SaveButton label="LaTeX" save={saveAs("tex")} />
        <SaveButton label="JSON" save={() => save(`${resultName("fit")}.json`, "application/json", json(fit[0]))} />
      </div>
      <span />
      <div class="row">
        <CopyButton icon="copy" label={t("Copy the command")} text={() => snippetsOf(link()).shell} />
      </div>
    </fieldset>
  );
}
