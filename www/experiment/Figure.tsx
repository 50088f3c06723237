import "../charts/inks.css";
import "./results.css";
import type { ComponentChildren, JSX, RefObject } from "preact";
import type { FigureSpec } from "../core/generated.ts";
import { t } from "../core/translate.ts";
import { download } from "../ui/download.ts";
import { IconButton } from "../ui/Icon.tsx";
import { useWidth } from "../ui/useWidth.ts";
import { failureNotice, type ResultsWorker, useAnswer } from "./results.ts";

interface Props {
  results: ResultsWorker;
  part?: number;
  spec: FigureSpec;
  title: string;
  /** Stands where the picture will be. */
  empty?: string;
  /** How to read it. */
  children?: ComponentChildren;
}

/** One of the core's pictures, drawn for the width that it is given so that its text keeps its size. */
export function Figure({
  results,
  part = 0,
  spec,
  title,
  empty = t("Appears with the first runs"),
  children,
}: Props): JSX.Element {
  const [frame, width] = useWidth();
  const svg = useAnswer(results, async (api) => (width ? api.figure(part, spec, width) : undefined), [
    part,
    JSON.stringify(spec),
    width,
  ]);
  const file = (): Promise<string | undefined> => results.ask((api) => api.figure(part, spec, undefined));
  return <Drawing name={spec.kind} {...{ frame, title, svg, file, empty, children }} />;
}

interface DrawingProps extends Pick<Props, "title" | "children"> {
  frame: RefObject<HTMLElement | null>;
  /** Of its class and its file. */
  name: string;
  svg?: string;
  /** The same picture as a file. */
  file: () => Promise<string | undefined>;
  empty: string;
}

export function Drawing({ frame, name, title, svg, file, empty, children }: DrawingProps): JSX.Element {
  const save = async (): Promise<void> => {
    download(`${name}.svg`, new Blob([(await file())!], { type: "image/svg+xml" }));
  };
  return (
    <figure ref={frame} class={`figure ${name}`}>
      <div class="row spread">
        <h3>{title}</h3>
        {svg && (
          <IconButton
            icon="download"
            label={t("Save as SVG: {title}", { title })}
            quiet
            onClick={() => void save().catch(failureNotice(t("It could not be saved.")))}
          />
        )}
      </div>
      {/* The core escapes every label that it draws. */}
      {svg ? <div class="drawing" dangerouslySetInnerHTML={{ __html: svg }} /> : <p class="blank hint">{empty}</p>}
      {children && <figcaption class="hint">{children}</figcaption>}
    </figure>
  );
}
