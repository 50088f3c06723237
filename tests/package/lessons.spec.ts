// Each step's answer, checked over many seeds and for the seed that the lesson shows.

import { expect } from "@playwright/test";
import { LESSONS, linkTo, type Step } from "../../www/watch/lessons/course.ts";
import { test } from "./installed.ts";

const SEEDS = Array.from({ length: 100 }, (_, k) => 1000 + k);

type Package = typeof import("../../www/package/index.ts");

/** A step's setup under one seed. */
class Trial {
  readonly keys: URLSearchParams;

  constructor(
    private readonly evoscope: Package,
    { setup }: Step,
    seed?: number,
  ) {
    this.keys = new URLSearchParams(setup);
    if (seed) this.keys.set("seed", String(seed));
  }

  private options(algorithm: string) {
    const get = (key: string) => this.keys.get(key)!;
    return {
      algorithm,
      problem: get("problem"),
      dim: Number(get("dim")),
      evals: Number(get("evals")),
      seed: get("seed"),
    };
  }

  /** Each racer's error, after a share of the budget. */
  errors(share = 1): Promise<number[]> {
    const error = async (algorithm: string) => {
      const options = this.options(algorithm);
      return (await this.evoscope.run({ ...options, evals: options.evals * share })).error;
    };
    return Promise.all(this.keys.getAll("algorithm").map(error));
  }

  /** The points of every batch. */
  async batches(algorithm = this.keys.get("algorithm")!): Promise<number[][][]> {
    const optimizer = await this.evoscope.Optimizer.create(this.options(algorithm));
    const all: number[][][] = [];
    do all.push(optimizer.ask());
    while (await optimizer.step());
    return all.slice(0, -1);
  }

  /** How much farther than plain DE's the first trials lie from their targets. */
  async reach(): Promise<number> {
    const mean = ([members, trials]: number[][][]) => sum(trials.map((trial, i) => distance(trial, members[i])));
    return mean(await this.batches()) / mean(await this.batches("de,N=20"));
  }
}

const sum = (values: number[]) => values.reduce((a, b) => a + b);
const distance = (a: number[], b: number[]) => Math.hypot(...a.map((x, j) => x - b[j]));
const spread = (points: number[][]) => sum(points.map((point) => distance(point, points[0])));
const beats = (winner: number, factor: number) => async (trial: Trial) => {
  const errors = await trial.errors();
  return errors[winner] * factor < errors[1 - winner];
};
const shrinks = async (trial: Trial) => {
  const batches = await trial.batches();
  return spread(batches.at(-1)!) < spread(batches[1]) / 100;
};

/** The right choice's words, what they mean for one seed, and the least and the most share of seeds that must agree. */
type Claim = [answer: RegExp, holds: (trial: Trial) => Promise<boolean>, least: number, most?: number];

const CLAIMS: Record<string, Claim[]> = {
  trial: [
    [
      /Same direction, half/,
      async (trial) => {
        const [members, trials] = await trial.batches();
        const clip = (x: number) => Math.max(-100, Math.min(100, x));
        const mutants = members.flatMap((base) =>
          members.flatMap((a) => members.map((b) => base.map((x, j) => clip(x + 0.5 * (a[j] - b[j]))))),
        );
        return trials.every((point) => mutants.some((mutant) => distance(point, mutant) === 0));
      },
      1,
    ],
    [
      /in one coordinate/,
      async (trial) => {
        const [members, trials] = await trial.batches();
        return trials.every((point, i) => point.filter((x, j) => x === members[i][j]).length === 1);
      },
      1,
    ],
    [/shrink/, shrinks, 0.95],
  ],
  scale: [
    [/0\.6/, beats(1, 100), 0.95],
    [/0\.6/, beats(1, 100), 0.95],
    [/Eighty/, beats(1, 1), 0.9],
  ],
  crossover: [
    [/0\.1/, beats(0, 100), 0.9],
    [/Both/, async (trial) => Math.max(...(await trial.errors())) < 1e-6, 0.95],
    [/0\.1/, beats(1, 1000), 0.95],
  ],
  opposition: [
    [/all but solve/, async (trial) => trial.errors().then(([eode, de]) => eode < 1e-6 && de > 10), 0.95],
    [/as well as DE/, async (trial) => trial.errors().then(([eode, de]) => eode > de / 2 && eode < de * 2), 0.9],
  ],
  kick: [
    [/first fifth/, async (trial) => (await trial.errors())[0] > 0.99 * (await trial.errors(0.2))[0], 0.9],
    [/far lower/, beats(0, 100), 0.9],
    [/1e-12/, beats(1, 100), 0.8],
  ],
  parents: [
    [/Hardly/, async (trial) => (await trial.reach()) < 1, 0.35, 0.7],
    [/farthest/, async (trial) => (await trial.reach()) > 1, 0.75],
    [/Far parents/, beats(0, 1), 0.65],
  ],
  distribution: [
    [/Shrink around/, async (trial) => (await shrinks(trial)) && (await trial.errors())[0] < 1e-6, 0.9],
    [/Only CMA-ES/, async (trial) => trial.errors().then(([umdac, cmaes]) => umdac > 1e-3 && cmaes < 1e-8), 0.9],
    [/EDA-M\/D/, beats(0, 1), 0.8],
  ],
  luck: [
    [/best\/1/, beats(0, 1000), 0.01, 0.3],
    [/rand\/1/, beats(1, 1e4), 0.2, 0.7],
    [/one time in five/, beats(1, 1), 0.68, 0.88],
  ],
};

for (const lesson of LESSONS) {
  lesson.steps.forEach((step, place) => {
    test(`${lesson.name}, step ${place + 1}: ${step.choices[step.answer]}`, async ({ evoscope }) => {
      const [answer, holds, least, most = 1] = CLAIMS[lesson.name][place];
      expect(step.choices[step.answer]).toMatch(answer);
      await evoscope.run({ link: linkTo(lesson, place + 1) });
      let agreeing = 0;
      for (const seed of SEEDS) agreeing += Number(await holds(new Trial(evoscope, step, seed)));
      expect(agreeing / SEEDS.length).toBeGreaterThanOrEqual(least);
      expect(agreeing / SEEDS.length).toBeLessThanOrEqual(most);
      // A claim that chance decides says nothing of one seed.
      if (most === 1 || step.isAlone) expect(await holds(new Trial(evoscope, step))).toBe(true);
    });
  });
}
