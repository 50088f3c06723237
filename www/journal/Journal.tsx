import "./journal.css";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useState } from "preact/hooks";
import { linkRefusal } from "../core/address.ts";
import { t } from "../core/translate.ts";
import { Current } from "../store/current.ts";
import type { Doc } from "../store/database.ts";
import { DocumentBar, StorageAlert } from "../store/DocumentBar.tsx";
import { documentsOf, newDocument } from "../store/documents.ts";
import { JOURNAL_LINK, openJournal } from "../store/journals.ts";
import { reportFailure } from "../ui/failures.ts";
import { FileButton } from "../ui/FileButton.tsx";
import { Help } from "../ui/Help.tsx";
import { OpenJournal } from "../wasm/full.js";
import { Evaluations } from "./Evaluations.tsx";

const EXAMPLE = `evoscope solve --command 'python sim.py {width} {ribs}' \\
  --var width=0..10 --int ribs=1..12 --evals 200 --jobs 4 --out beam`;

const current = new Current();
const blank = (): Doc => newDocument("journal", JOURNAL_LINK);
const latest = (): Doc => documentsOf("journal")[0] ?? blank();

function openSession(): () => void {
  const link = (): string => JOURNAL_LINK;
  const open = (_: string, id: string): Doc => (id ? { ...blank(), id } : latest());
  const end = current.follow({ view: "journal", address: link, linkIn: link, open, latest });
  linkRefusal.value = t("A link cannot hold a journal. Pass on its file instead.");
  return () => {
    end();
    linkRefusal.value = undefined;
  };
}

const open = ([file]: File[]): void => void openJournal(file).catch(reportFailure);

export function Journal(): JSX.Element | null {
  useLayoutEffect(openSession, []);
  const [isDropping, setDropping] = useState(false);
  const text = current.content<string>("table");
  const journal = useMemo(() => (text ? new OpenJournal(text) : undefined), [text]);
  useEffect(() => () => journal?.free(), [journal]);
  const document = current.document.value;
  if (!document) return null;

  const hover = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setDropping(event.type === "dragover");
    if (event.type === "drop") open(Array.from(event.dataTransfer.files));
  };
  return (
    <div class={`journal ${isDropping ? "dropping" : ""}`} onDragOver={hover} onDragLeave={hover} onDrop={hover}>
      <header>
        <div class="helped">
          <h1>{t("A search’s journal")}</h1>
          <Help to="programs/the-journal" />
        </div>
        <FileButton label={t("Open a journal")} onFiles={open} />
        {document.table && <DocumentBar current={current} onNew={() => current.visit(blank())} />}
      </header>
      <StorageAlert />
      {journal && <Evaluations journal={journal} />}
      {(!document.table || text === null) && (
        <section class="invitation">
          <p>
            {t(
              "The command line optimises any program, such as a simulator, and keeps each evaluation in a journal. Drop its file here to see how the search went, even while it runs.",
            )}
          </p>
          <pre tabIndex={0}>
            <code>{EXAMPLE}</code>
          </pre>
          <p class="hint">
            {t("Everything is computed on this device. Nothing that you type or drop is sent anywhere.")}
          </p>
        </section>
      )}
    </div>
  );
}
