import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect } from "@playwright/test";
import { build, createServer, preview } from "vite";
import { commandLine } from "../page/watch-page.ts";
import { test } from "./installed.ts";

const bounds = [
  [-5, 5],
  [-1, 3],
];
const bowl = ([x, y]: number[]) => (x - 1) ** 2 + (y - 2) ** 2;
const CEC = { algorithm: "eode", problem: "cec2014:9", dim: 30, evals: 20_000, seed: 1 };
const flagsOf = (options: object) => Object.entries(options).map(([key, value]) => `--${key}=${value}`);

test("it exports what is promised and no more", ({ evoscope }) => {
  expect(Object.keys(evoscope).sort()).toEqual([
    "Optimizer",
    "experiment",
    "fit",
    "minimize",
    "problem",
    "run",
    "solve",
  ]);
});

test("run gives what the command line prints", async ({ evoscope: { run } }) => {
  const noisy = { algorithm: "de,F=0.7", problem: "cec2005:4", dim: 2, target: 1e-3, seed: 18446744073709551615n };
  for (const options of [CEC, noisy]) expect(await run(options)).toEqual(commandLine("run", ...flagsOf(options)));
  const link = "#/watch?algorithm=jde&algorithm=cmaes&problem=cec2017:21&dim=10&evals=999&seed=3";
  expect(await run({ link })).toEqual(commandLine("run", "--link", link));
});

test("a run without one value rejects, and a linear problem is proved", async ({ evoscope: { run, solve } }) => {
  const nowhere = run({ algorithm: "de", problem: "formula:sqrt(-4-x^2)", dim: 1, evals: 500, seed: 1 });
  await expect(nowhere).rejects.toThrow("undefined at all 500 points");
  const link = "#/solve?maximize=5a+4b&int=a=0..9&int=b=0..9&subject-to=6a+4b<=24&subject-to=a+2b<=6";
  expect(await solve({ link })).toMatchObject({ best: 20, stop: "proved" });
});

test("a fit takes the command line's flags as options", async ({ evoscope: { fit } }) => {
  const data = "g,x,y\na,1,2.1\na,2,3.9\na,3,9\nb c,1,3\nb c,2,6.1";
  const options = { model: "y = k[g]*x + c\nhalf = k/2", param: ["c=0"], sigma: 0.1, exclude: [4], at: [1, 2] };
  const found = await fit({ ...options, absoluteSigma: true, data, seed: 1, files: true });
  expect(found.files!.svg).toContain("Excluded from the fit (×): row 4.");
  expect(found.files!.csv).toContain('"excluded row",4');
  expect(found.files!.latex).toContain("Excluded: row 4");
  expect(found.parameters["k[a]"].interval![1]).toBeCloseTo(1.98 + 0.196 / Math.sqrt(5), 4);
  expect(found.derived["half[b c]"].value).toBeCloseTo(1.52, 9);
  expect([found.excluded[0].row, found.predictions.length]).toEqual([4, 4]);
});

test("an objective gives the same search whether it is plain, async or called many at a time", async ({ evoscope }) => {
  const plain = await evoscope.minimize(bowl, { bounds, seed: 1 });
  expect(plain).toMatchObject({ x: [1, 2], best: 0, stop: "converged", seed: "1" });
  const options = { bounds, algorithm: "de,N=8", evals: 300, seed: 2 };
  let [underWay, most] = [0, 0];
  const slow = async (x: number[]) => {
    most = Math.max(most, ++underWay);
    await new Promise(setImmediate);
    underWay--;
    return bowl(x);
  };
  for (const concurrency of [undefined, 5]) {
    expect(await evoscope.minimize(slow, { ...options, concurrency })).toEqual(await evoscope.minimize(bowl, options));
    expect(most).toBe(concurrency ?? 1);
  }
});

test("it takes constraints, integers and a start, and a problem's own dimension", async ({ evoscope }) => {
  const asked: number[][] = [];
  const outputs = ([x, n]: number[]) => (asked.push([x, n]), Float64Array.of(bowl([x, n]), 2.5 - n, x + n - 5));
  const options = { bounds, integers: [false, true], start: [-4, 0], equalities: 1, evals: 400, seed: 1 };
  const outcome = await evoscope.minimize(outputs, options);
  const near = (value: number) => expect.closeTo(value, 8);
  expect(outcome).toMatchObject({ x: [near(2), 3], best: near(2), feasible: true, constraints: [-0.5, near(0)] });
  expect([asked[0], asked.length]).toEqual([[-4, 0], outcome.evaluations]);
  const told = await evoscope.Optimizer.create(options);
  for (let points; (points = told.ask()).length > 0;) told.tell(points.map(outputs));
  expect(told.outcome).toEqual(outcome);
  expect(await evoscope.minimize(() => [7, 1], { bounds, evals: 9 })).toMatchObject({ best: 7, feasible: false });

  const beam = { algorithm: "de", problem: "welded-beam", evals: 500, seed: 1 };
  expect(await evoscope.run(beam)).toEqual(commandLine("run", ...flagsOf(beam)));
  expect((await evoscope.problem(beam.problem)).bounds).toHaveLength(4);
  expect((await evoscope.Optimizer.create(beam)).ask()[0]).toHaveLength(4);
});

test("an objective that throws rejects with that error, and the search can go on", async ({ evoscope }) => {
  const [fault, options] = [new RangeError("mine"), { bounds, algorithm: "eode", evals: 900, seed: 1 }];
  let calls = 0;
  const objective = (x: number[]) => {
    if (++calls % 700 === 0) throw fault;
    return bowl(x);
  };
  await expect(evoscope.minimize(objective, options)).rejects.toBe(fault);
  expect(calls).toBe(700);
  await expect(evoscope.minimize(async (x) => objective(x), options)).rejects.toBe(fault);
  const optimizer = await evoscope.Optimizer.create({ ...options, objective });
  await expect(optimizer.run()).rejects.toBe(fault);
  expect(await optimizer.run()).toEqual(await evoscope.minimize(bowl, options));
  // No point was evaluated twice, but the one that threw.
  expect(calls).toBe(1400 + 901);
});

test("an abort does not wait for a slow objective's batch", async ({ evoscope: { minimize } }) => {
  for (const concurrency of [1, 50]) {
    const [stopper, reason] = [new AbortController(), new Error("enough")];
    let calls = 0;
    const slow = () => {
      if (++calls === 1) setTimeout(() => stopper.abort(reason));
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 30);
      return 0;
    };
    const options = { bounds, algorithm: "de,N=100", concurrency, signal: stopper.signal };
    await expect(minimize(slow, options)).rejects.toBe(reason);
    expect(calls).toBeLessThan(5);
  }
});

test("a benchmark's batch that is aborted halfway is finished with the same noise", async ({ evoscope }) => {
  const options = { algorithm: "de,N=10000", problem: "cec2005:17", dim: 50, evals: 10_000, seed: 1 };
  const [optimizer, stopper] = [await evoscope.Optimizer.create(options), new AbortController()];
  setTimeout(() => stopper.abort());
  await expect(optimizer.run({ signal: stopper.signal })).rejects.toMatchObject({ name: "AbortError" });
  expect(optimizer.outcome.evaluations).toBe(0);
  expect(await evoscope.run(options)).toMatchObject({ ...(await optimizer.run()) });
});

test("loops of searches and problems reuse the core's memory", ({ project }) => {
  project.write(
    "loops.mjs",
    `import { minimize, Optimizer, problem } from "evoscope";
    const [{ instantiate }, kept, growth] = [WebAssembly, [], {}];
    let memory;
    WebAssembly.instantiate = async (...given) => {
      const made = await instantiate(...given);
      // Node has modules of its own.
      if (made.instance?.exports.asktell_ask) memory = made.instance.exports.memory;
      return made;
    };
    const options = { bounds: Array(100).fill([0, 1]), algorithm: "de,N=200", evals: 10 };
    const loops = {
      async finished() {
        kept.push(await Optimizer.create({ ...options, objective: () => 1 }));
        await kept.at(-1).run();
      },
      throwing: () => minimize(() => null.x, options).catch(() => {}),
      dropped: () => Optimizer.create(options).then(() => gc()),
      problem: () => problem("sphere,rotate=1", 100).then(() => gc()),
    };
    for (const [name, turn] of Object.entries(loops)) {
      for (let k = 0; k < 5; k++) await turn();
      const before = memory.buffer.byteLength;
      for (let k = 0; k < 40; k++) await turn();
      growth[name] = memory.buffer.byteLength - before;
    }
    console.log(JSON.stringify(growth));`,
  );
  const growth = JSON.parse(project.exec("node", "--expose-gc", "loops.mjs"));
  expect(Object.keys(growth)).toHaveLength(4);
  for (const [name, bytes] of Object.entries(growth)) expect(bytes, name).toBeLessThan(1e6);
});

test("every long call reports progress and heeds its signal", async ({ evoscope }) => {
  const endless = { algorithm: "de", evals: 1e12, seed: 1 };
  const calls: ((control: object) => Promise<unknown>)[] = [
    (control) => evoscope.run({ ...endless, problem: "sphere", dim: 9, ...control }),
    (control) => evoscope.minimize(bowl, { ...endless, bounds, ...control }),
    (control) => evoscope.solve({ link: "#/solve?minimize=x^2&var=x=0..1&algorithm=de&evals=1e12", ...control }),
    (control) => evoscope.experiment({ link: "#/lab?algorithm=de&problem=sphere&dim=2&runs=9&evals=1e12", ...control }),
  ];
  for (const call of calls) {
    const [stopper, reason] = [new AbortController(), new Error("enough")];
    // From a timer, so that the call must give way to other tasks.
    const onProgress = () => void setTimeout(() => stopper.abort(reason));
    await expect(call({ signal: stopper.signal, onProgress })).rejects.toBe(reason);
    await expect(call({ signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
  }
  const hanging = evoscope.minimize(() => new Promise(() => {}), { bounds, signal: AbortSignal.timeout(20) });
  await expect(hanging).rejects.toMatchObject({ name: "TimeoutError" });
  const counts: number[] = [];
  await evoscope.run({ ...CEC, onProgress: ({ evaluations }) => counts.push(evaluations) });
  expect(counts.at(-1)).toBe(CEC.evals);
});

test("ask and tell, step and run all repeat a run", async ({ evoscope: { Optimizer, problem, run } }) => {
  const options = { algorithm: "eda-md", problem: "cec2005:17", dim: 10, evals: 1001, seed: 5 };
  const whole = await run(options);
  const [stepped, told] = [await Optimizer.create(options), await Optimizer.create(options)];
  expect([await stepped.step(), stepped.outcome.evaluations, stepped.outcome.stop]).toEqual([true, 30, null]);
  expect(whole).toMatchObject({ ...(await stepped.run()) });
  expect(await stepped.step()).toBe(false);
  const noisy = await problem(options.problem, 10, { seed: 5 });
  expect(() => told.tell([1])).toThrow("1 values were given for 30 points");
  for (let points; (points = told.ask()).length > 0;) told.tell(noisy(points));
  expect(told.outcome).toEqual(stepped.outcome);
  expect(() => told.tell([1])).toThrow("1 values were given for 0 points");
  const sphere = await problem("sphere", 2);
  expect([sphere([[3, 4], Float64Array.of(0, 1)]), sphere.bounds[1], sphere.minimum]).toEqual([
    [25, 1],
    [-100, 100],
    0,
  ]);
});

test("bad input is refused by name", async ({ evoscope: { minimize, problem, run } }) => {
  const refusals: [() => Promise<unknown>, string][] = [
    [() => run({ ...CEC, algorithm: "de,F=3" }), "F=3 is not allowed: F must be a number from 0 to 2"],
    [() => run({ ...CEC, dim: 7 }), "dim=7 is not allowed"],
    [() => run({ ...CEC, evals: NaN }), "evals=NaN is not allowed"],
    [() => run({ ...CEC, seed: 2 ** 60 }), "give it as a string or a bigint"],
    [() => run({ ...CEC, budget: 5 } as never), 'unknown option "budget"'],
    [() => run(undefined as never), "the options must be an object"],
    [() => minimize(bowl, {} as never), "bounds must be an array"],
    [() => minimize(bowl, { bounds: [[1, 0]] }), "bounds[0]=[1, 0] is not allowed"],
    [() => minimize(bowl, { bounds: [[0, "1"]] as never }), 'bounds[0][1] is "1"'],
    [() => run({ ...CEC, dim: undefined }), "dim has no value"],
    [() => minimize(bowl, { bounds, start: [9, 0] }), "start[0]=9 is not allowed"],
    [() => minimize(bowl, { bounds, integers: [0, 1] as never }), "an array of 2 booleans"],
    [() => minimize((() => {}) as never, { bounds }), "the objective returned undefined"],
    [() => minimize(() => NaN, { bounds, evals: 50 }), "NaN or infinite at all"],
    [async () => (await problem("sphere", 2))([[1]]), "points[0] must be an array of 2 numbers"],
  ];
  for (const [call, message] of refusals) await expect(call()).rejects.toThrow(message);
});

test("the examples of its README run, and its types hold", ({ project }) => {
  const examples = [...readFileSync("pkg/README.md", "utf8").matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);
  expect(examples).toHaveLength(4);
  for (const code of examples) expect(project.node(code)).toMatch(/\d/);
  project.write("typed.ts", `${examples[0]}\n// @ts-expect-error\nawait run({ problem: 1 });`);
  const strictly = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022"];
  expect(project.exec(resolve("node_modules/.bin/tsc"), ...strictly, "typed.ts")).toBe("");
});

test("it works in a Vite app with no set-up, served and built", async ({ project, page }) => {
  project.write("index.html", '<script type="module" src="/app.js"></script>');
  const app = `run(${JSON.stringify(CEC)}).then(({ best }) => (document.body.textContent = best));`;
  project.write("app.js", `import { run } from "evoscope";\n${app}`);
  const settings = { root: project.folder, configFile: false, logLevel: "silent" } as const;
  await build(settings);
  for (const server of [await (await createServer(settings)).listen(), await preview(settings)]) {
    await page.goto(server.resolvedUrls!.local[0]);
    await expect(page.locator("body")).toHaveText(String(commandLine("run", ...flagsOf(CEC)).best));
    await page.goto("about:blank");
    await server.close();
  }
});
