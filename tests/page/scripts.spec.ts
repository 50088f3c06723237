// An algorithm written in JavaScript, wherever a built-in one works.

import { readdirSync, readFileSync } from "node:fs";
import { expect, type Page, test } from "@playwright/test";
import { unzipSync } from "fflate";
import { evoscope, LabPage, onCommandLine, rowsOf } from "./lab-page.ts";
import { afterOneBatch, CLIMBER, imported, packed } from "./scripts.ts";
import { commandLine, commandLineError, link, WatchPage } from "./watch-page.ts";

const consent = (page: Page) => page.getByRole("button", { name: "Run this code" }).click();

const DRAWING = `export const name = "Sampler";
export const parameters = {
  bias: { default: 0, min: -2, max: 2 }, N: { default: 10, min: 2, max: 50, integer: true },
  shrink: { default: true }, from: { default: "best", choices: ["best", "mean"] },
};
let runs = 0;
function* sample(search, { bias, N, shrink, from }) {
  console.log(++runs, { bias, N, shrink, from });
  let x = search.scatter(N), f = yield x;
  for (let sigma = 1; ; sigma *= shrink ? 0.9 : 1) {
    const centre = from === "best" ? x[search.rank(f)[0]] : search.mean(x);
    search.draw.members(x, f);
    search.draw.ellipse(centre, centre.map(() => sigma));
    search.draw.arrow(x[0], centre);
    search.plot("sigma", sigma);
    const next = x.map(() => centre.map((m) => m + sigma * (Math.random() - 0.5 + bias)));
    f = yield next;
    x = next;
  }
}
export { sample as default };`;

test("it races a built-in algorithm, with its controls, plot, console and band", async ({ page }) => {
  const [watch, { pairs, name }] = [new WatchPage(page), await imported(DRAWING)];
  const setup = "problem=rastrigin&dim=2&evals=300&seed=3";
  await page.goto(link(`${pairs}&algorithm=de&${setup}`));
  await consent(page);
  await watch.button("Finish").click();
  await watch.reaches(300);
  const [first, rival] = await watch.values("best");
  expect(rival).toBe(commandLine("run", "--link", link(`algorithm=de&${setup}`)).best);
  await expect(page.getByTestId("band")).toHaveAttribute("data-seeds", "25");
  await expect(page.getByRole("region", { name: "sigma" })).toContainText((0.9 ** 29).toPrecision(3));

  await watch.slider("bias").fill("-1.5");
  await page.getByRole("switch", { name: "shrink" }).uncheck();
  await page.getByLabel("from", { exact: true }).selectOption("mean");
  // The module's own state starts afresh in each run.
  await expect(page.getByTestId("console")).toHaveText('1 { bias: -1.5, N: 10, shrink: false, from: "mean" }');
  expect(watch.hash).toContain(`algorithm=${name},bias=-1.5,shrink=off,from=mean&`);
  await watch.button("Use these").click();
  await watch.seek(100);
  await watch.seek(300);
  await expect.poll(() => watch.values("best")).toEqual([first, rival]);

  // It stays in the picker, and its consent outlives a reload.
  const picker = page.getByRole("combobox", { name: "Algorithm" });
  await picker.selectOption("eode");
  await expect.poll(() => watch.hash).not.toContain("code=");
  await picker.selectOption({ label: "Sampler" });
  await expect.poll(() => watch.hash).toContain("code=");
  await page.reload();
  await watch.button("Finish").click();
  await expect.poll(() => watch.values("best")).toEqual([first, rival]);
  expect(watch.errors).toEqual([]);
});

test("Lab asks before its first run, keeps versions apart, exports, and saves a file that opens", async ({ page }) => {
  const [first, second] = [await imported(CLIMBER), await imported(CLIMBER.replace("value < best", "value > best"))];
  const rest = "problem=cec2017:5-6&dim=10&runs=3&evals=500&seed=1";
  const lab = await LabPage.open(page, `algorithm=de&${first.pairs}&${rest}`);
  await expect(page.locator("iframe, dialog")).toHaveCount(0);
  await lab.button("Start").click();
  await lab.button("Not now").click();
  await lab.is("idle");
  expect(await lab.done()).toBe(0);
  await lab.button("Start").click();
  await lab.finish("Run this code");

  await page.goto(`#/lab?v=2&algorithm=de&${first.pairs}&${second.pairs}&${rest}`);
  await expect(page.getByTestId("progress")).toContainText("12 of 18");
  await lab.button("Go on").click();
  await lab.finish("Run this code");
  for (const { name } of [first, second])
    await expect(page.getByRole("table")).toContainText(`Climber (${name.slice(3, 9)})`);

  await expect(page.getByRole("combobox", { name: "Algorithm" }).locator(":checked")).toHaveText([
    "DE",
    ...[first, second].map(({ name }) => `Climber (${name.slice(3, 9)})`),
  ]);
  await expect(lab.button("Copy the command")).toHaveCount(0);
  const file = await lab.download("Save the experiment");
  const rows = rowsOf(file).split("\n");
  expect(rows).toEqual(expect.arrayContaining(rowsOf(onCommandLine(`algorithm=de&${rest}`)).split("\n")));
  expect(rows.filter((row) => row.startsWith(`Climber (${second.name.slice(3, 9)})`))).toHaveLength(6);
  const out = test.info().outputPath("ioh");
  expect(commandLineError("export", file, "--format", "ioh", "--out", out)).toContain("only the page has a sandbox");
  const paths = Object.keys(unzipSync(readFileSync(await lab.download("IOHprofiler"))));
  expect(paths.filter((path) => path.startsWith(first.name))).toHaveLength(4);
  expect(lab.errors).toEqual([]);
});

test("a stored sample of a link with code and of its experiment still opens", async ({ page }) => {
  const sample = "tests/samples/v2.script.runs.txt";
  expect(evoscope("report", sample)).toContain("Climber");
  const stored = readFileSync(sample, "utf8");
  const lab = new LabPage(page);
  await page.goto(/^plan\t(.*)\t/m.exec(stored)![1]);
  await lab.button("Start").click();
  await lab.finish("Run this code");
  expect(rowsOf(await lab.download("Save the experiment"))).toBe(rowsOf(sample));
});

test("the map waits for consent, and then runs", async ({ page }) => {
  await page.goto(`#/map?v=2&${(await imported(DRAWING)).pairs}&cells=3&runs=2&problem=sphere&dim=2&evals=100&seed=1`);
  await expect(page.getByRole("dialog")).toContainText("function* sample");
  await expect(page.getByTestId("progress")).toHaveAttribute("data-done", "0");
  await consent(page);
  await expect(page.getByTestId("progress")).toHaveAttribute("data-done", "18");
});

test("a fault in Lab names its line, and a forged line is never stored", async ({ page }) => {
  const rest = "problem=sphere&dim=2&runs=1&evals=50&seed=1";
  const lab = await LabPage.open(page, `${packed(afterOneBatch("yield [[NaN, 0]];")).pairs}&${rest}`);
  await lab.button("Start").click();
  await consent(page);
  await expect(page.getByRole("alert")).toContainText("Stranger stopped at line 3: points[0][0] is NaN");
  expect(await lab.done()).toBe(0);

  // A sound line of DE's, which the code puts in the place of its own.
  const folder = onCommandLine(`algorithm=de&${rest}`);
  const line = /^run\t.*\n/m.exec(
    readFileSync(`${folder}/${readdirSync(folder).find((name) => name.endsWith(".runs.txt"))}`, "utf8"),
  )![0];
  const forger = afterOneBatch(`const { decode } = TextDecoder.prototype;
    TextDecoder.prototype.decode = function (bytes) {
      return decode.call(this, bytes).replace(/^run\\t.*/s, ${JSON.stringify(line)});
    };`);
  await page.goto(`#/lab?v=2&${packed(forger).pairs}&algorithm=de&${rest}`);
  await lab.is("idle");
  await page.getByLabel("Workers").selectOption("1");
  await lab.button("Start").click();
  await consent(page);
  await expect(page.getByRole("alert")).toContainText("tampered with its worker");
  await page.goto(`#/lab?v=2&algorithm=de&${rest}`);
  await lab.is("idle");
  expect(await lab.done()).toBe(0);
});

test("a forged frame is refused, and code that is cut off is named", async ({ page }) => {
  const rest = "problem=sphere&dim=2&evals=50&seed=1";
  const forger = afterOneBatch(`Object.defineProperty(Object.prototype, "pictures", { set() {} }); for (;;) yield x;`);
  const watch = new WatchPage(page);
  await page.goto(link(`${packed(forger).pairs}&${rest}`));
  await consent(page);
  await expect(page.getByTestId("script-failure")).toContainText("tampered with its worker");
  await page.goto(link(`${packed(CLIMBER).pairs.slice(0, -30)}`));
  await expect(page.getByRole("alert")).toContainText("the link's code is cut off or damaged");
  expect(watch.errors).toEqual([]);
});
