// Checks what only JavaScript can get wrong. Every other check is the core's.

import type { MinimizeOptions, Outputs } from "./types.ts";

const CONTROL = ["signal", "onProgress"];
export const SEARCH = ["algorithm", "evals", "seed", "target"];
export const BENCHMARK = ["problem", "dim"];
export const OWN = ["bounds", "integers", "start", "equalities", "concurrency"];

/** With no limit on the calls under way, `auto` plans for so many. */
const USUAL_WORKERS = 64;

export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  return value === null || typeof value !== "object" ? String(value) : Array.isArray(value) ? "an array" : "an object";
}

/** Refuses a misspelt option, which would otherwise be ignored. */
export function checkKeys(options: object, known: string[]): void {
  if (typeof options !== "object" || options === null) {
    throw new TypeError(`the options must be an object, not ${describe(options)}`);
  }
  const allowed = [...known, ...CONTROL];
  const [unknown] = Object.entries(options).filter(([key, value]) => !allowed.includes(key) && value !== undefined);
  if (unknown) throw new TypeError(`unknown option "${unknown[0]}": use ${allowed.join(", ")}`);
}

/** The options that the core reads, as text. A seed is drawn if there is none. */
export function asText(options: object): Record<string, string> {
  const given: Record<string, string> = { seed: String(Math.floor(Math.random() * 1e9)) };
  for (const [key, value] of Object.entries(options)) {
    if (value === undefined || ![...SEARCH, ...BENCHMARK, "link"].includes(key)) continue;
    if (key === "seed" && typeof value === "number" && value > Number.MAX_SAFE_INTEGER) {
      throw new RangeError(`seed=${value} has lost digits as a number: give it as a string or a bigint`);
    }
    given[key] = String(value);
  }
  return given;
}

export function linkOf(options: { link: string }, ...others: string[]): string {
  checkKeys(options, ["link", ...others]);
  if (typeof options.link !== "string") throw new TypeError(`link must be a string, not ${describe(options.link)}`);
  return options.link;
}

const FIT = ["model", "param", "sigma", "absoluteSigma", "loss", "exclude", "compare", "at", "skipBadRows"];

/** The link that holds a fit's options. */
export function fitLinkOf(options: object): string {
  checkKeys(options, [...FIT, "seed", "data", "files"]);
  const given = Object.entries(options).filter(([key, value]) => FIT.includes(key) && value !== undefined);
  const pairs = given.flatMap(([key, value]: [string, unknown]) => {
    const name = key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    const values: unknown[] = key === "param" || key === "compare" ? [value].flat() : [value];
    return values.map((one) => `${name}=${encodeURIComponent(String(typeof one === "boolean" ? Number(one) : one))}`);
  });
  return `#/solve?${pairs.join("&")}&seed=${encodeURIComponent(asText(options).seed)}`;
}

/** Lays rows of `length` numbers end to end. */
export function flatten(name: string, rows: readonly ArrayLike<number>[], length: number): Float64Array {
  if (!Array.isArray(rows)) throw new TypeError(`${name} must be an array of arrays, not ${describe(rows)}`);
  const flat = new Float64Array(rows.length * length);
  rows.forEach((row: ArrayLike<unknown> | undefined, i) => {
    if (row?.length !== length) throw new TypeError(`${name}[${i}] must be an array of ${length} numbers`);
    for (let j = 0; j < length; j++) flat[i * length + j] = numberFrom(row[j], () => `${name}[${i}][${j}] is`);
  });
  return flat;
}

/** `subject` begins the refusal, as in "the objective returned". */
export function numberFrom(value: unknown, subject: () => string): number {
  if (typeof value !== "number") throw new TypeError(`${subject()} ${describe(value)}, which is not a number`);
  return value;
}

export function outputsFrom(given: unknown, subject: () => string): Outputs {
  if (!Array.isArray(given) && !ArrayBuffer.isView(given)) return numberFrom(given, subject);
  return Array.from(given as ArrayLike<unknown>, (entry) => numberFrom(entry, () => `${subject()} an array with`));
}

/** What the core is told of the caller's own objective. */
export function ownOf({ bounds, integers, start, equalities = 0, concurrency = 1 }: MinimizeOptions): object {
  const limits = flatten("bounds", bounds, 2);
  if (integers !== undefined && (integers?.length !== bounds.length || integers.some((mark) => mark !== !!mark))) {
    throw new TypeError(`integers must be an array of ${bounds.length} booleans`);
  }
  if (!(Number.isInteger(equalities) && equalities >= 0)) {
    throw new RangeError(`equalities is ${describe(equalities)}: it must be a count of the last constraints`);
  }
  if (!(concurrency >= 1)) throw new RangeError(`concurrency=${concurrency} is not allowed: it must be 1 or more`);
  return {
    variables: bounds.map((_, j) => [limits[2 * j], limits[2 * j + 1], integers?.[j] ?? false]),
    start: start === undefined ? start : Array.from(start, (value, j) => numberFrom(value, () => `start[${j}] is`)),
    equalities,
    workers: concurrency === Infinity ? USUAL_WORKERS : Math.floor(concurrency),
  };
}
