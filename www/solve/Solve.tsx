import "./solve.css";
import "./parts/results.css";
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { reportFailure } from "../ui/failures.ts";
import { Switch } from "../ui/Switch.tsx";
import { DataPanel } from "./fit/DataPanel.tsx";
import { Estimates } from "./fit/Estimates.tsx";
import { FitView } from "./fit/FitView.tsx";
import { ModelForm } from "./fit/ModelForm.tsx";
import { Answer } from "./optimise/Answer.tsx";
import { ProblemForm } from "./optimise/ProblemForm.tsx";
import { ProblemView } from "./optimise/ProblemView.tsx";
import { Keeping, Runner } from "./parts/Runner.tsx";
import { edit, openFile, openSheet, sheet } from "./sheet.ts";
import { openWork, run } from "./work.ts";

/** Returns whether the stored work has been restored. */
function useSession(): boolean {
  const [isOpen, setOpen] = useState(false);
  useEffect(() => {
    const opening = openSheet().then((closeSheet) => {
      setOpen(true);
      return [closeSheet, openWork()];
    });
    return () => void opening.then((closers) => closers.forEach((close) => close()));
  }, []);
  return isOpen;
}

export function Solve(): JSX.Element | null {
  const [isDropping, setDropping] = useState(false);
  if (!useSession()) return null;
  const { fitting } = sheet.value;
  const hover = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setDropping(event.type === "dragover");
    const file = event.dataTransfer.files.item(0);
    if (event.type === "drop" && file) openFile(file).catch(reportFailure);
  };
  return (
    <div
      class={`solve ${isDropping ? "dropping" : ""}`}
      onDragOver={hover}
      onDragLeave={hover}
      onDrop={hover}
      onKeyDown={(event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && void run()}
    >
      <h1 class="unseen">Solve</h1>
      <div class="solve-form">
        <Switch
          label="Task"
          choices={{ optimise: "Optimise a formula", fit: "Fit a model to data" }}
          chosen={fitting ? "fit" : "optimise"}
          onChoose={(task) => edit({ fitting: task === "fit" })}
        />
        {fitting && <DataPanel />}
        {fitting ? <ModelForm /> : <ProblemForm />}
      </div>
      <div class="solve-view">{fitting ? <FitView /> : <ProblemView />}</div>
      <div class="solve-result">
        <Runner />
        {fitting ? <Estimates /> : <Answer />}
        <Keeping />
      </div>
    </div>
  );
}
