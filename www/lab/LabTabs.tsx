import "./lab-tabs.css";
import type { JSX } from "preact";
import { view } from "../core/address.ts";
import { t } from "../core/translate.ts";

/** Lab's two views. `leaderboard` is the address of the board that suits the experiment on show. */
export function LabTabs({ leaderboard = "#/leaderboard" }: { leaderboard?: string }): JSX.Element {
  const tab = (name: string, href: string, title: string): JSX.Element =>
    view.value === name ? <span aria-current="page">{title}</span> : <a href={href}>{title}</a>;
  return (
    <div class="lab-tabs" role="group" aria-label={t("Lab")}>
      {tab("leaderboard", leaderboard, t("Leaderboard"))}
      {tab("lab", "#/lab/experiment", t("Experiment"))}
    </div>
  );
}
