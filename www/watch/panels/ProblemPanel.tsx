import "./problem.css";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Problem, ProblemListing, Setup } from "../../core/generated.ts";
import { lacksMinimum, settingOf, withSetting } from "../../core/spec-text.ts";
import { t } from "../../core/translate.ts";
import { Gallery } from "../../gallery/Gallery.tsx";
import { numberOf, suiteOf } from "../../gallery/names.ts";
import { Thumbnail } from "../../gallery/Thumbnail.tsx";
import { CheckedInput, type Commit } from "../../ui/CheckedInput.tsx";
import { Icon } from "../../ui/Icon.tsx";
import { freshSeed } from "../../wasm/evoscope.js";
import { type Edit, FormulaProblem } from "./FormulaProblem.tsx";
import { Panel } from "./Panel.tsx";

/** The words for a suite's settings. Any other goes by its key. */
const MOVES: Record<string, { name: string; seed: string } | undefined> = {
  shift: { name: t("Shift"), seed: t("Which shift") },
  rotate: { name: t("Rotate"), seed: t("Which rotate") },
  instance: { name: t("Instance"), seed: t("Which instance") },
  moved: { name: t("Moved"), seed: t("Which move") },
};
const FIRST_FORMULA = "formula:sum(i=1..n, x[i]^2/4 + 2sin(3x[i]))";

interface Props {
  setup: Setup;
  edit: Edit;
  lacksData: boolean;
}

export function ProblemPanel({ setup, edit: editLink, lacksData }: Props): JSX.Element {
  const edit: Edit = (changes) =>
    editLink(lacksMinimum(String(changes.problem)) ? { ...changes, target: undefined } : changes);
  const { problem, dim, evals, seed } = setup;
  const [isChoosing, setChoosing] = useState(false);
  const choose = ({ name, suite, dims }: ProblemListing): void => {
    // One function of a suite takes over another's settings.
    const moves = suite === problem.suite ? problem.text.slice(problem.name.length) : "";
    const isDefined = dims.length === 0 || dims.includes(dim);
    // A function that lists no dimensions may still refuse this one.
    const isRefused = !isDefined || edit({ problem: name + moves });
    if (isRefused) edit({ problem: name + moves, dim: String(dims[0] ?? 2), axes: undefined });
    setChoosing(false);
  };
  const setDim: Commit = (dim) => edit({ dim, axes: undefined });
  const setEvals: Commit = (evals) => edit({ evals });
  return (
    <Panel name="problem" help="problems" title={t("Problem")}>
      <button class="problem-card" aria-haspopup="dialog" onClick={() => setChoosing(true)}>
        {lacksData ? <span class="thumbnail" /> : <Thumbnail problem={problem.text} dim={dim} />}
        <span>
          <span class="unseen">{t("Problem:")} </span>
          <strong>
            {numberOf(problem, true)} {problem.title}
          </strong>
          <span class="hint">{problem.about}</span>
        </span>
        <Icon name="right" />
      </button>
      {isChoosing && <Gallery current={problem} onChoose={choose} onClose={() => setChoosing(false)} />}
      {problem.formula ? (
        <FormulaProblem problem={problem} formula={problem.formula} dim={dim} edit={edit} />
      ) : (
        <button class="link own-formula" onClick={() => edit({ problem: FIRST_FORMULA })}>
          {t("Type your own formula")}
        </button>
      )}
      <div class="fields">
        <Moves problem={problem} edit={edit} />
        <label class="field">
          <span>{t("Dimensions")}</span>
          {problem.dims.length > 0 ? (
            <select class="input" value={dim} onChange={(event) => setDim(event.currentTarget.value)}>
              {problem.dims.map((allowed) => (
                <option key={allowed}>{allowed}</option>
              ))}
            </select>
          ) : (
            <CheckedInput label={t("Dimensions")} inputMode="numeric" value={String(dim)} commit={setDim} />
          )}
        </label>
        <label class="field">
          <span>{t("Evaluations")}</span>
          <CheckedInput label={t("Evaluations")} inputMode="numeric" value={String(evals)} commit={setEvals} />
        </label>
        <div class="seed">
          <CheckedInput label={t("Seed")} inputMode="numeric" value={seed} commit={(seed) => edit({ seed })} />
          <span aria-hidden="true">{t("Seed")}</span>
        </div>
        <button class="button" onClick={() => edit({ seed: freshSeed() })}>
          <Icon name="dice" />
          {t("New seed")}
        </button>
        {setup.target !== undefined && (
          <label class="field">
            <span>{t("Stop at error")}</span>
            <CheckedInput
              label={t("Stop at error")}
              value={String(setup.target)}
              commit={(text) => edit({ target: text || undefined })}
            />
          </label>
        )}
      </div>
    </Panel>
  );
}

/** The settings of the problem's suite, such as the seeds that shift and rotate it. */
function Moves({ problem, edit }: { problem: Problem; edit: Edit }): JSX.Element {
  const { text } = problem;
  // Only a run from Lab's bias check comes moved.
  const keys = [...(suiteOf(problem)?.settings ?? []), ...(settingOf(text, "moved") ? ["moved"] : [])];
  return (
    <>
      {keys.map((key) => {
        const seed = settingOf(text, key);
        const set = (value?: string): string | undefined => edit({ problem: withSetting(text, key, value) });
        return (
          <div key={key} class="move">
            <label class="row">
              <input type="checkbox" checked={seed !== undefined} onChange={() => set(seed ? undefined : "1")} />
              {MOVES[key]?.name ?? key}
            </label>
            {seed && <CheckedInput label={MOVES[key]?.seed ?? key} inputMode="numeric" value={seed} commit={set} />}
          </div>
        );
      })}
    </>
  );
}
