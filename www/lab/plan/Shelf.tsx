import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { count } from "../../ui/format.ts";
import { IconButton } from "../../ui/Icon.tsx";
import { FileButton } from "../results/FileButton.tsx";
import { openFile, reading } from "../session.ts";
import { complain } from "../work/notebook.ts";
import { readPlan } from "../work/plan.ts";
import { forget, type Saved, saved } from "../work/storage.ts";

/** The experiments that this browser holds. */
export function Shelf(): JSX.Element {
  const open = ([file]: File[]): void => void openFile(file).catch(complain(`${file.name} could not be opened.`));
  return (
    <section class="stack" aria-labelledby="shelf">
      <h2 id="shelf" class="eyebrow">
        Saved in this browser
      </h2>
      {saved.value.length === 0 && <p class="hint">Each run is stored as it ends, so a reload loses nothing.</p>}
      {saved.value.length > 0 && (
        <ul class="saved">
          {saved.value.map((entry) => (
            <Entry key={entry.link} entry={entry} />
          ))}
        </ul>
      )}
      <FileButton label="Open a saved experiment" onFiles={open} />
    </section>
  );
}

function Entry({ entry: { link, done, imports } }: { entry: Saved }): JSX.Element {
  const { labels, cases, total } = useMemo(() => readPlan(link), [link]);
  const [name, dims] = [labels.join(" · "), [...new Set(cases.map(({ dim }) => dim))].join(", ")];
  const suites = [...new Set(cases.map(({ name }) => name.split(/[:,]/)[0]))];
  const remove = (): void => {
    if (confirm(`Delete the stored runs of ${name}? Those that other saved experiments use are kept.`))
      void forget(link);
  };
  return (
    <li class="row">
      <a href={link} aria-current={link === reading.value.plan?.link}>
        <span>{name}</span>
        <span class="hint number">
          {done < total && `${count(done)} of `}
          {count(total)} runs{imports && " with imports"} · D = {dims} · {suites.join(", ")}
        </span>
      </a>
      <IconButton icon="close" label={`Delete ${name}`} quiet onClick={remove} />
    </li>
  );
}
