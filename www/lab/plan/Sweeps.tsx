import type { JSX } from "preact";
import type { Parameter } from "../../core/generated.ts";
import { messageOf } from "../../core/message.ts";
import { withSetting } from "../../core/spec-text.ts";
import { t } from "../../core/translate.ts";
import { readPlan } from "../../experiment/plan.ts";
import { CheckedInput } from "../../ui/CheckedInput.tsx";
import { IconButton } from "../../ui/Icon.tsx";
import { edit, linkAfter, reading } from "../session.ts";

const MOST_RANGES = 2;

/** The settings of an algorithm that are ranges. */
export function rangesOf(text: string): [name: string, range: string][] {
  return text.split(",").flatMap((part) => (part.includes("..") ? [part.split("=") as [string, string]] : []));
}

/** From half its value to twice that, within what is allowed. */
function firstRange({ value, range, scale }: Parameter): string {
  const [[least, most], now] = [range!, Number(value)];
  const half = scale === "integer" ? Math.ceil(now / 2) : now / 2;
  return now > 0 ? `${Math.max(least, half)}..${Math.min(most, 2 * now)}` : `${least}..${most}`;
}

interface Props {
  texts: string[];
  place: number;
  parameters: Parameter[];
}

/** The ranges over which one of the plan's algorithms is swept. */
export function Sweeps({ texts, place, parameters }: Props): JSX.Element {
  const ranges = rangesOf(texts[place]);
  const free = parameters.filter(({ name, range }) => range && !ranges.some(([swept]) => swept === name));
  const after = (name: string, range?: string): { algorithm: string[] } => ({
    algorithm: texts.with(place, withSetting(texts[place], name, range)),
  });
  const set = (name: string, range: string): string | undefined => {
    try {
      // A plan that is refused already may need more than one change.
      if (reading.peek().plan) readPlan(linkAfter(after(name, range)));
    } catch (error) {
      return messageOf(error);
    }
    return edit(after(name, range));
  };
  return (
    <div class="sweeps stack">
      {ranges.map(([name, range]) => (
        <div key={name} class="row">
          <span>{name}</span>
          <CheckedInput
            label={t("Range of {name}", { name })}
            inputMode="text"
            value={range}
            commit={(text) => set(name, text)}
          />
          <IconButton
            icon="close"
            label={t("Stop sweeping {name}", { name })}
            quiet
            onClick={() => edit(after(name))}
          />
        </div>
      ))}
      {ranges.length > 0 && <p class="hint">{t("0.3..0.9:0.05 gives the step, and 10..160:x2 a ratio.")}</p>}
      {ranges.length < MOST_RANGES && free.length > 0 && (
        <select
          class="input"
          aria-label={t("Sweep a parameter")}
          value=""
          onChange={({ currentTarget: { value } }) =>
            edit(after(value, firstRange(free.find(({ name }) => name === value)!)))
          }
        >
          <option value="" disabled>
            {t("Sweep a parameter")}
          </option>
          {free.map(({ name, symbol }) => (
            <option key={name} value={name}>
              {symbol}
            </option>
          ))}
        </select>
      )}
    </div>
  );
}
