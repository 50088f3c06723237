// What a sandbox may answer. Its code shares the worker with the core, so a reply is a stranger's data.
// The types hold these schemas to the core's.

import * as v from "valibot";
import type { Frame, Picture, Quartiles, TextFile } from "../../core/generated.ts";
import { type Call, LONGEST_LINE, MOST_LINES, type Reply } from "./protocol.ts";

/** Valibot's own number refuses NaN, which stands for no value. */
const number = v.custom<number>((value) => typeof value === "number");
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const text = (longest = 2000): v.GenericSchema<string> => v.pipe(v.string(), v.maxLength(longest));
const pair = v.strictTuple([number, number]);

/** Its length is looked at first, since a sparse array costs nothing to send. */
function list<T>(item: v.GenericSchema<T>, longest: number): v.GenericSchema<T[]> {
  const isShort = v.custom<T[]>((value) => Array.isArray(value) && value.length <= longest);
  return v.pipe(isShort, v.array(item));
}

const numbers = list(number, 200_000);
const curve = list(pair, 2000);
const kind = v.picklist(["mutant", "trial", "opposite", "sample", "cauchy", "move"]);

const derivation = v.object({
  kind,
  formula: text(),
  rows: v.pipe(
    list(
      v.object({
        role: v.optional(v.picklist(["base", "donor", "mutant", "quantity"])),
        label: text(),
        at: pair,
        value: v.optional(number),
        violation: v.optional(number),
      }),
      100,
    ),
    v.minLength(1),
  ),
  arrows: list(v.object({ from: pair, to: pair, isStep: v.boolean() }), 100),
  newGenes: v.optional(v.strictTuple([count, v.strictTuple([v.boolean(), v.boolean()])])),
  repair: v.optional(v.object({ from: pair, genes: count })),
  survived: v.optional(v.boolean()),
});

const picture: v.GenericSchema<Picture> = v.object({
  evaluations: count,
  generation: count,
  stop: v.optional(
    v.picklist([
      "budget",
      "target",
      "generations",
      "converged",
      "undefined",
      "exact",
      "proved",
      "infeasible",
      "stopped",
    ]),
  ),
  best: number,
  error: number,
  violation: v.optional(number),
  bestPoint: numbers,
  bestVariables: v.optional(list(v.strictTuple([text(), number]), 1000)),
  bestPlace: pair,
  line: v.optional(count),
  members: numbers,
  offspring: list(v.object({ kind, places: numbers, origins: numbers }), 20),
  elites: numbers,
  remembered: numbers,
  edges: list(pair, 100_000),
  ellipses: list(v.object({ centre: pair, spread: pair, correlation: number }), 10_000),
  arrows: list(v.strictTuple([pair, pair]), 400),
  mirror: v.optional(v.strictTuple([pair, pair])),
  odds: numbers,
  gauges: list(
    v.object({
      label: text(),
      value: number,
      limit: number,
      limitLabel: text(),
      logarithmic: v.boolean(),
      firing: v.boolean(),
    }),
    20,
  ),
  focus: count,
  derivations: list(derivation, 20),
  profile: v.optional(
    v.pipe(
      v.object({ width: count, height: count, ink: v.instance(Uint8Array), best: numbers }),
      v.check(({ width, height, ink }) => ink.length === width * height),
    ),
  ),
  history: v.object({
    errors: curve,
    diversity: curve,
    credits: list(v.object({ operator: text(), count }), 100),
    plots: list(v.strictTuple([text(), curve]), 6),
  }),
  stall: v.optional(
    v.object({
      cause: v.picklist(["solved", "refuted", "bound", "collapsed", "stranded", "stagnant", "wandering", "undefined"]),
      title: text(),
      signs: text(),
      remedy: v.object({ label: text(), link: v.pipe(text(1e6), v.startsWith("#/watch?")) }),
    }),
  ),
});

const frame: v.GenericSchema<Frame> = v.object({
  pictures: list(picture, 4),
  goal: v.object({ evaluations: count, phases: count }),
  arrived: v.boolean(),
  finished: v.boolean(),
});

const quartiles: v.GenericSchema<Quartiles> = v.object({
  seeds: count,
  of: count,
  rows: list(v.strictTuple([number, number, number, number]), 1000),
});

const seconds = v.pipe(v.number(), v.finite(), v.minValue(0));
const file: v.GenericSchema<TextFile> = v.object({ path: text(), text: v.string() });

/** Any other method is one of a race's. Whoever stores lines or files also checks that they are the ones asked for. */
const VALUES: Record<string, v.GenericSchema | undefined> = {
  declare: text(100_000),
  supplyData: v.undefined(),
  work: list(quartiles, 4),
  perform: v.pipe(list(v.strictTuple([text(1e6), seconds]), 1000), v.minLength(1)),
  estimate: seconds,
  replay: list(file, 1000),
};

const envelope: v.GenericSchema<Reply> = v.object({
  value: v.optional(v.unknown()),
  failure: v.optional(v.object({ message: text(), script: v.optional(count), line: v.optional(count) })),
  output: v.object({ lines: list(text(LONGEST_LINE), MOST_LINES), dropped: count }),
});

/** A clean copy of the reply, or nothing if it is not one that `call` could have. */
export function readReply(data: unknown, call: Call | undefined): Reply | undefined {
  const config = { abortEarly: true };
  const { success, output: reply } = v.safeParse(envelope, data, config);
  if (!success || reply.failure) return success ? reply : undefined;
  const value = call && v.safeParse(VALUES[call.method] ?? frame, reply.value, config);
  return value?.success ? { ...reply, value: value.output } : undefined;
}
