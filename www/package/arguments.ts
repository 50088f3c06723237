// Checks what only JavaScript can get wrong. Every other check is the core's.

const CONTROL = ["signal", "onProgress"];
export const SEARCH = ["algorithm", "evals", "seed", "target"];
export const BENCHMARK = ["problem", "dim"];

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
