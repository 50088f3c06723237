import "../charts/inks.css";
import "./fit.css";
import { t } from "../core/translate.ts";
import type { Columns } from "../modelling/Frame.tsx";
import { Runner } from "../modelling/Runner.tsx";
import { DataPanel } from "./DataPanel.tsx";
import { Estimates } from "./Estimates.tsx";
import { FitView } from "./FitView.tsx";
import { ModelForm } from "./ModelForm.tsx";
import { errorAt, run, table } from "./work.ts";

const isTableRead = (): boolean =>
  table.value.preview !== undefined && !errorAt("table")?.question && !errorAt("cells");

export const FIT: Columns = {
  Form: () => (
    <>
      <DataPanel />
      <ModelForm />
    </>
  ),
  View: FitView,
  Result: () => (
    <>
      <Runner label={t("Fit")} disabled={!isTableRead()} run={run} error={errorAt("options")} />
      <Estimates />
    </>
  ),
  run,
};
