// An estimate's numbers, to the digits that its standard error warrants.

import type { JSX } from "preact";
import { retranslate } from "../core/retranslate.ts";
import { t } from "../core/translate.ts";
import { Value } from "../modelling/Value.tsx";
import type { Estimate } from "./groups.ts";

/** Enough digits to reach the third of the standard error. */
function digitsFor(value: number, stderr?: number): number {
  const decade = (size: number): number => Math.floor(Math.log10(Math.abs(size)));
  return stderr && value ? Math.max(3, Math.min(12, decade(value) - decade(stderr) + 3)) : 7;
}

export function Estimated({ name, value, stderr, interval }: Estimate): JSX.Element {
  // With an open interval and no error, a value is only where the search came to rest.
  const isAdrift = stderr === undefined && interval?.some((end) => typeof end !== "number");
  const digits = isAdrift ? 3 : digitsFor(value, stderr);
  return <strong>{Number.isFinite(value) ? <Value value={value} digits={digits} id={`value-${name}`} /> : "–"}</strong>;
}

export function StandardError({ name, stderr, reason }: Estimate): JSX.Element {
  if (stderr === undefined) return <span class="caution">{reason && retranslate(reason)}</span>;
  return (
    <span class="error">
      ± <Value value={stderr} digits={3} id={`stderr-${name}`} />
    </span>
  );
}

export function Interval({ name, interval, stderr }: Estimate): JSX.Element | null {
  if (!interval) return null;
  const [low, high] = interval.map((end, side) =>
    typeof end === "number" ? (
      <Value
        value={end}
        digits={stderr ? Math.max(3, digitsFor(end, stderr) - 1) : 4}
        id={`${side ? "high" : "low"}-${name}`}
      />
    ) : (
      <span class="caution" title={t("The data set no limit on this side.")}>
        {side ? "∞" : "−∞"}
      </span>
    ),
  );
  return (
    <span class="interval" data-testid={`interval-${name}`}>
      [{low}, {high}]
    </span>
  );
}
