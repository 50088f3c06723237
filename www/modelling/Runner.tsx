import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { FieldError, SolveRequest } from "../core/generated.ts";
import { retranslate } from "../core/retranslate.ts";
import { key, rich, t } from "../core/translate.ts";
import { AlgorithmSelect } from "../ui/AlgorithmSelect.tsx";
import { reportFailure } from "../ui/failures.ts";
import { count } from "../ui/format.ts";
import { Icon, IconButton } from "../ui/Icon.tsx";
import { freshSeed } from "../wasm/full.js";
import { Refusal } from "./FormulaInput.tsx";
import { awaitingRun, openFile, saveFile, TOO_BIG } from "./opening.ts";
import { current, edit, sharedLink, sharesTable, solveRequest, source } from "./request.ts";
import { activity, isRunning, stop } from "./search.ts";
import type { SearchSummary } from "./types.ts";

/** On a phone the result lies below the whole form. */
export function showResult(): void {
  if (innerWidth < 760) setTimeout(() => document.querySelector(".runner")?.scrollIntoView({ block: "start" }), 100);
}

interface Props {
  label: string;
  disabled?: boolean;
  run: () => Promise<void>;
  /** About the options. */
  error?: FieldError;
}

export function Runner({ label, disabled, run, error }: Props): JSX.Element {
  const { options } = solveRequest.value;
  const set = (key: keyof SolveRequest["options"], text: string): void =>
    edit({ options: { ...options, [key]: text } }, key);

  const isDue = !disabled && awaitingRun.value === current.id.value;
  useEffect(() => {
    if (!isDue) return;
    awaitingRun.value = "";
    void run();
  }, [isDue, run]);

  const box = (key: "evals" | "seed", label: string, placeholder: string): JSX.Element => (
    <label class="field">
      <span>{label}</span>
      <input
        class="input"
        inputMode="numeric"
        placeholder={placeholder}
        value={options[key]}
        onInput={(event) => set(key, event.currentTarget.value)}
      />
    </label>
  );
  // The second click of a double one would stop what the first began.
  return (
    <div class="runner">
      <button
        class="button primary"
        disabled={disabled}
        title="Ctrl+Enter"
        onClick={(event) => event.detail < 2 && (isRunning.peek() ? stop() : void run())}
      >
        <Icon name={isRunning.value ? "stop" : "play"} />
        {isRunning.value ? t("Stop") : label}
      </button>
      <details>
        <summary>
          {t("{algorithm}, seed {seed}", { algorithm: options.algorithm || "auto", seed: options.seed || 1 })}
        </summary>
        <div class="options">
          <div class="field">
            <span>{t("Algorithm")}</span>
            <AlgorithmSelect
              value={options.algorithm || "auto"}
              onPick={(name) => set("algorithm", name === "auto" ? "" : name)}
              offers={({ group }) => group !== "own"}
            />
          </div>
          {box("evals", t("Evaluations"), t("automatic"))}
          {box("seed", t("Seed"), "1")}
          <IconButton icon="dice" label={t("New seed")} onClick={() => set("seed", freshSeed())} />
        </div>
      </details>
      <Refusal error={error} />
    </div>
  );
}

/** Why the search ended, with a dot for each restart: filled if it found this answer. */
export function Verdict({
  summary,
  aside = "",
}: {
  summary: SearchSummary & { feasible?: boolean };
  aside?: string;
}): JSX.Element {
  const { restarts, agreeing, evaluations, reason, stop } = summary;
  return (
    <div class="verdict" data-testid="stop" data-value={isRunning.value ? "running" : stop}>
      <div class="restarts" aria-hidden="true">
        {Array.from({ length: Math.min(restarts, 120) }, (_, k) => (
          <i key={k} class={k < agreeing && summary.feasible !== false ? "agrees" : ""} />
        ))}
        {isRunning.value && <i class="running" />}
      </div>
      <p role="status">{isRunning.value ? t("Searching…") : retranslate(reason)}</p>
      {activity.value && (
        <p class="hint" data-testid="activity">
          {t("Now: {step}.", { step: activity.value })}
        </p>
      )}
      <p class="hint number">
        {rich(evaluations === 1 ? key("{count} evaluation") : key("{count} evaluations"), {
          count: (
            <span data-testid="evaluations" data-value={String(evaluations)}>
              {count(evaluations)}
            </span>
          ),
        })}
        {aside}
      </p>
    </div>
  );
}

export function FileButton({ label, kind = "button" }: { label: string; kind?: "button" | "link" }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const open = (): void => {
    const file = input.current!.files?.item(0);
    // Clearing lets the same file be chosen again once it has been corrected.
    if (file)
      openFile(file)
        .catch(reportFailure)
        .finally(() => input.current && (input.current.value = ""));
  };
  return (
    <>
      <button class={kind} onClick={() => input.current!.click()}>
        {label}
      </button>
      <input ref={input} type="file" hidden onChange={open} />
    </>
  );
}

/** Links and files. */
export function LinksAndFiles(): JSX.Element {
  const hasTable = source.value !== undefined;
  const share = (): void => current.step(() => current.change({ sharesTable: !sharesTable.peek() }));
  return (
    <div class="links-and-files">
      {hasTable && (
        <label class="row">
          <input type="checkbox" checked={sharesTable.value} onChange={share} />
          {t("Put the data in the link")}
        </label>
      )}
      {sharedLink.value === undefined && (
        <p class="caution" role="status">
          {TOO_BIG}
        </p>
      )}
      <div class="row">
        <button class="link" onClick={saveFile}>
          {hasTable ? t("Save as a file, with the data") : t("Save as a file")}
        </button>
        <FileButton kind="link" label={t("Open a saved file")} />
      </div>
      <p class="hint">{t("Everything is computed on this device. Nothing that you type or drop is sent anywhere.")}</p>
    </div>
  );
}
