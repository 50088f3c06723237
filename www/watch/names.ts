import type { Algorithm } from "../core/types.ts";

/** A racer's title, with only the settings that tell it from others of the same title. */
export function shortName(algorithms: Algorithm[], racer: number): string {
  const { name, title, parameters } = algorithms[racer];
  const kin = algorithms.filter((other) => other.name === name);
  const telling = parameters.filter(({ value }, k) => kin.some((other) => other.parameters[k].value !== value));
  return [
    title,
    ...telling.map(({ symbol, value, scale }) => (scale === "choice" ? value : `${symbol}=${value}`)),
  ].join(" ");
}
