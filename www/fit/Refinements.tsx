// What a fit may want after its first curve: groups, a robust loss, and other models.

import type { JSX, TargetedEvent } from "preact";
import { useState } from "preact/hooks";
import { rich, t } from "../core/translate.ts";
import { FormulaInput, Refusal } from "../modelling/FormulaInput.tsx";
import { Name } from "../modelling/Typeset.tsx";
import { IconButton } from "../ui/Icon.tsx";
import { groupingOf, regrouped, stemOf } from "./groups.ts";
import { editRequest, request } from "./request.ts";
import { commonModels, errorAt, model, refit, table } from "./work.ts";

/** In brackets, it stands for each of the columns on the left side. */
const SIDE_BY_SIDE = "column";

/** Offered once the model leaves a column over that could name groups. */
export function Grouping(): JSX.Element | null {
  const [chosen, setChosen] = useState("");
  const { formula, sigma } = request.value;
  const words: string[] = formula.match(/[\p{L}_][\p{L}\d_]*/gu) ?? [];
  const parameters = model.value.parameters.filter((name) => words.includes(stemOf(name)));
  const used = parameters.map(groupingOf).find(Boolean);
  const spare = (table.value.preview?.columns ?? []).filter(
    ({ name, repeats }) => repeats && !words.includes(name) && name !== sigma,
  );
  const names = spare.sort((a, b) => Number(a.numeric) - Number(b.numeric)).map(({ name }) => name);
  if (/^[^=(]*(,|\.\.)[^=]*=/.test(formula)) names.unshift(SIDE_BY_SIDE);
  const column = used ?? (names.includes(chosen) ? chosen : names[0]);
  if (!column || parameters.length === 0) return null;
  const move = (to: string): void => {
    const moved = parameters.filter((name) => groupingOf(name) === column).map(stemOf);
    setChosen(to);
    if (moved.length > 0) refit({ formula: moved.reduce((text, stem) => regrouped(text, stem, to), formula) });
  };
  const picker = (
    <select
      class="input"
      aria-label={t("Column of groups")}
      value={column}
      onChange={(event) => move(event.currentTarget.value)}
    >
      {[...new Set([column, ...names])].map((name) => (
        <option key={name}>{name}</option>
      ))}
    </select>
  );
  return (
    <div class="row hint pair small grouping" role="group" aria-label={t("Groups")}>
      {rich("Each {column} has its own", { column: picker })}
      {parameters.map((name) => (
        <button
          key={stemOf(name)}
          class="button"
          aria-label={stemOf(name)}
          aria-pressed={stemOf(name) !== name}
          onClick={() =>
            refit({ formula: regrouped(formula, stemOf(name), stemOf(name) === name ? column : undefined) })
          }
        >
          <Name name={stemOf(name)} />
        </button>
      ))}
    </div>
  );
}

/** Open from the start if it is in use, and then the user's to close. */
function Fold({ title, isUsed, children }: { title: string; isUsed: boolean; children: JSX.Element }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <details open={isOpen || isUsed} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{title}</summary>
      <div class="fold">{children}</div>
    </details>
  );
}

export function Outliers(): JSX.Element {
  const { loss } = request.value;
  const losses = {
    "": t("squares: every point counts in full"),
    huber: t("Huber: far points count less"),
    "soft-l1": t("soft L1: the same, more smoothly"),
    cauchy: t("Cauchy: far points hardly count"),
  };
  return (
    <Fold title={t("Outliers")} isUsed={loss !== ""}>
      <>
        <label class="field">
          <span>{t("Loss")}</span>
          <select
            class="input"
            value={loss === "squares" ? "" : loss}
            onChange={(event) => refit({ loss: event.currentTarget.value })}
          >
            {Object.entries(losses).map(([name, words]) => (
              <option key={name} value={name}>
                {words}
              </option>
            ))}
          </select>
        </label>
        <Refusal error={errorAt("loss")} />
      </>
    </Fold>
  );
}

export function Comparing(): JSX.Element {
  const { formula, compare } = request.value;
  const offered = commonModels.value.filter((template) => ![formula, ...compare].includes(template.formula));
  const add = ({ currentTarget: select }: TargetedEvent<HTMLSelectElement>): void => {
    const added = offered[Number(select.value)]?.formula;
    select.value = "";
    // One's own starts as a copy, since it is usually the first with a term more or less.
    (added ? refit : editRequest)({ compare: [...compare, added ?? formula] });
  };
  return (
    <Fold title={t("Compare models")} isUsed={compare.length > 0}>
      <>
        {compare.map((other, place) => (
          <div key={place} class="row rival">
            <FormulaInput
              label={t("Compared model {number}", { number: place + 1 })}
              value={other}
              error={errorAt("compare", place)}
              onInput={(text) => editRequest({ compare: compare.with(place, text) }, `compare ${place}`)}
            />
            <IconButton
              icon="close"
              label={t("Remove compared model {number}", { number: place + 1 })}
              onClick={() => refit({ compare: compare.toSpliced(place, 1) })}
            />
          </div>
        ))}
        <select class="input" aria-label={t("Add a model to compare")} onChange={add}>
          <option value="">{t("Add a model to compare")}</option>
          <option value="-1">{t("A variation of this one")}</option>
          {offered.map(({ title }, place) => (
            <option key={title} value={place}>
              {title}
            </option>
          ))}
        </select>
      </>
    </Fold>
  );
}
