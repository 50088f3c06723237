import type { JSX } from "preact";
import { useId } from "preact/hooks";
import type { FieldError } from "../core/generated.ts";
import { t } from "../core/translate.ts";

interface Props {
  label: string;
  value: string;
  placeholder?: string;
  error?: FieldError;
  onInput: (text: string) => void;
}

/** A text box that grows with its text. A copy of the text lies behind it, to mark the place of a fault. */
export function FormulaInput({ label, value, placeholder, error, onInput }: Props): JSX.Element {
  const id = useId();
  const characters = [...value];
  const { start, end } = error?.span ?? { start: characters.length, end: characters.length };
  return (
    <div class="formula-field">
      <div class="formula-input" data-invalid={error !== undefined}>
        <div aria-hidden="true">
          {characters.slice(0, start).join("")}
          {error?.span && <mark>{characters.slice(start, end).join("") || " "}</mark>}
          {characters.slice(end).join("")}{" "}
        </div>
        <textarea
          rows={1}
          aria-label={label}
          aria-invalid={error !== undefined}
          aria-describedby={error && id}
          placeholder={placeholder}
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          value={value}
          onInput={(event) => onInput(event.currentTarget.value)}
        />
      </div>
      <Refusal id={id} error={error} />
    </div>
  );
}

export function Refusal({ id, error }: { id?: string; error?: { message: string } }): JSX.Element | null {
  if (!error) return null;
  return (
    <p id={id} class="refusal" role="status">
      {error.message}
    </p>
  );
}

/** Its `own` rows, each an example with its meaning, come first. */
export function NotationHelp({ own = [] }: { own?: string[][] }): JSX.Element {
  const rows = [
    ...own,
    ["2x, a b, 2(x+1)", t("Side by side means *, so 1/2x is (1/2)*x.")],
    ["x^2, x**2", t("-x^2 is -(x^2), and powers group to the right.")],
    ["r = sqrt(x^2 + y^2)", t("Names a value for the lines below it.")],
    ["sum(i=1..n, x[i]^2)", t("Also prod. n is the length of the list x.")],
    ["if(x < 0, a, b)", t("Tests join with and, or, not.")],
  ];
  return (
    <details class="notation">
      <summary>{t("Notation")}</summary>
      <dl class="hint">
        {rows.map(([code, meaning]) => (
          <div key={code}>
            <dt>{code}</dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
      <p class="hint">
        {t(
          "pi, e, sqrt, cbrt, abs, exp, ln or log, log10, log2, sin, cos, tan, asin, acos, atan, atan2, sinh, cosh, tanh, erf, floor, ceil, round, sign, mod, min, max. Up to 10,000 characters, nested 64 deep.",
        )}
      </p>
    </details>
  );
}
