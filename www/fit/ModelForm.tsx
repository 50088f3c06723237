import type { JSX } from "preact";
import type { Range, Template } from "../core/generated.ts";
import { rich, t } from "../core/translate.ts";
import { FormulaInput, NotationHelp, Refusal } from "../modelling/FormulaInput.tsx";
import { RangeInputs } from "../modelling/RangeInputs.tsx";
import { Name } from "../modelling/Typeset.tsx";
import { Help } from "../ui/Help.tsx";
import { stemOf, withoutGroups } from "./groups.ts";
import { Comparing, Grouping, Outliers } from "./Refinements.tsx";
import { editRequest, request } from "./request.ts";
import { chosenPair, commonModels, errorAt, isRangeOf, model, modelledPair, refit, run, table } from "./work.ts";

const NOTATION = [
  ["Km[enzyme]", t("A parameter of its own for each value of the column enzyme.")],
  ["WT, mut = V*S/(Km[column] + S)", t("Groups in columns side by side.")],
  ["dA/dt = -k*A; A(0) = A0", t("A rate equation and its initial value. A system has a line for each state.")],
  ["half_life = ln(2)/k", t("A further line gives a derived value, with its error.")],
];

export function ModelForm(): JSX.Element {
  const { formula, sigma, absoluteSigma } = request.value;
  const { columns = [] } = table.value.preview ?? {};
  const [templates, pair] = [commonModels.value, modelledPair.value];
  const numeric = columns.filter(({ numeric }) => numeric).map(({ name }) => name);
  const others = numeric.filter((name) => name !== pair?.[0] && name !== sigma).join(", ");
  const take = ({ formula, positive }: Template): void => {
    // Models are compared on the same points, and those of an earlier table would stand in the way.
    const left = (model: string): string => model.split("=")[0].trim();
    const compare = request.peek().compare.filter((other) => other !== formula && left(other) === left(formula));
    editRequest({ formula, compare, ranges: positive.map((name) => ({ name, lower: "0", upper: "" })) });
    void run();
  };
  const picker = (place: number, label: string): JSX.Element => (
    <select
      class="input"
      aria-label={label}
      value={pair![place]}
      onChange={(event) => (chosenPair.value = pair!.with(place, event.currentTarget.value))}
    >
      {numeric.map((name) => (
        <option key={name}>{name}</option>
      ))}
      {place === 1 && <option value={others}>{t("all other columns")}</option>}
    </select>
  );
  return (
    <>
      <section aria-label={t("Model")}>
        <div class="helped">
          <h2 class="eyebrow">{t("Model")}</h2>
          <Help to="fit" />
        </div>
        <FormulaInput
          label={t("Model")}
          value={formula}
          placeholder="y = b1*(1 - exp(-b2*x))"
          error={errorAt("formula")}
          onInput={(formula) => editRequest({ formula }, "model")}
        />
        <p class="hint">{t("Names that are not columns are parameters.")}</p>
        {pair && numeric.length > 2 && (
          <div class="row hint pair">
            {rich("Common models of {response} against {predictor}", {
              response: picker(1, t("Response")),
              predictor: picker(0, t("Predictor")),
            })}
          </div>
        )}
        <div class="choices small" role="group" aria-label={t("Common models")}>
          {templates.map((template) => (
            <button
              key={template.title}
              class="button"
              aria-pressed={template.formula === withoutGroups(formula)}
              onClick={() => take(template)}
            >
              {template.title}
            </button>
          ))}
        </div>
        <Grouping />
        {(numeric.length > 2 || sigma) && (
          <label class="field">
            <span>{t("Uncertainties")}</span>
            <select
              class="input"
              value={sigma}
              onChange={({ currentTarget: { value } }) =>
                editRequest({ sigma: value, absoluteSigma: absoluteSigma && value !== "" })
              }
            >
              <option value="">{t("none: all rows count alike")}</option>
              {[...new Set([...numeric, sigma])].filter(Boolean).map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          </label>
        )}
        {(sigma || absoluteSigma) && (
          <label class="row hint">
            <input type="checkbox" checked={absoluteSigma} onChange={() => refit({ absoluteSigma: !absoluteSigma })} />
            {t("They are standard deviations, not just weights")}
          </label>
        )}
        <Refusal error={errorAt("sigma")} />
        <div>
          {formula.trim() && table.value.preview && (
            <>
              <Outliers />
              <Comparing />
            </>
          )}
          <NotationHelp own={NOTATION} />
        </div>
      </section>
      {model.value.parameters.length > 0 && (
        <Ranges parameters={[...model.value.parameters, ...model.value.compared]} />
      )}
    </>
  );
}

function Ranges({ parameters }: { parameters: string[] }): JSX.Element {
  // The core counts only the ranges of parameters that the model has.
  const ranges = request.value.ranges.filter(({ name }) => isRangeOf(parameters, name));
  const names = new Set([...parameters.map(stemOf), ...ranges.map(({ name }) => name)]);
  const set = (range: Range, control: string): void => {
    const others = ranges.filter(({ name }) => name !== range.name);
    editRequest({ ranges: range.lower || range.upper ? [...others, range] : others }, control);
  };
  return (
    <section aria-label={t("Ranges")}>
      <div class="row spread">
        <h2 class="eyebrow">{t("Ranges")}</h2>
        <span class="hint">{t("optional")}</span>
      </div>
      {[...names].map((name) => {
        const place = ranges.findIndex((range) => range.name === name);
        const error = errorAt("range", place);
        return (
          <div key={name}>
            <div class={name.replace("_", "").length > 4 ? "range-row plain long" : "range-row plain"}>
              <Name name={name} />
              <RangeInputs
                range={ranges[place] ?? { name, lower: "", upper: "" }}
                isInvalid={error !== undefined}
                placeholder={t("any")}
                onInput={set}
              />
            </div>
            <Refusal error={error} />
          </div>
        );
      })}
    </section>
  );
}
