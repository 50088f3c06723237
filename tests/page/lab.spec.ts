import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { expect, test } from "@playwright/test";
import { strFromU8, unzipSync } from "fflate";
import { seriousFindings } from "./access.ts";
import { lists } from "./documents.ts";
import { evoscope, LabPage, onCommandLine, rowsOf } from "./lab-page.ts";
import { WatchPage } from "./watch-page.ts";

const SMALL = "algorithm=de&algorithm=eode,Jr=0.5&problem=cec2014:1,9&dim=2&runs=5&target=1e-8&seed=7";
/** Long enough to be interrupted. */
const LONG = "algorithm=de&algorithm=jde&problem=rastrigin,levy&dim=10&runs=60&evals=30000&seed=2";

test("tables and exports are the command line's", async ({ page }) => {
  const lab = await LabPage.open(page, SMALL);
  await expect(lab.progress).toContainText(/About \d+ s/);
  await lab.finish();
  const folder = onCommandLine(SMALL);
  expect(await lab.text("Runs, CSV")).toBe(rowsOf(folder));
  await page.getByLabel("Test", { exact: true }).selectOption("welch");
  for (const [button, format] of [
    ["Statistics, CSV", "csv"],
    ["Markdown", "markdown"],
    ["LaTeX", "latex"],
  ]) {
    expect(await lab.text(button)).toBe(evoscope("report", folder, "--format", format, "--test", "welch"));
  }
  for (const [button, format] of [
    ["Pictures, SVG", "svg"],
    ["CEC files", "cec"],
    ["IOHprofiler", "ioh"],
  ]) {
    const out = test.info().outputPath(format);
    evoscope("export", folder, "--format", format, "--out", out);
    const files = readdirSync(out, { recursive: true, withFileTypes: true }).filter(
      (entry) => entry.isFile() && entry.name !== ".evoscope-exported",
    );
    const paths = files.map(({ parentPath, name }) => join(parentPath, name));
    const zipped = Object.entries(unzipSync(readFileSync(await lab.download(button))));
    expect(Object.fromEntries(zipped.map(([path, bytes]) => [path, strFromU8(bytes)]))).toEqual(
      Object.fromEntries(paths.map((path) => [relative(out, path), readFileSync(path, "utf8")])),
    );
  }
  await expect(page.locator(".drawing svg")).toHaveCount(4);
  expect(lab.errors).toEqual([]);
});

test("a dot opens its run in Watch", async ({ page }) => {
  const settings = "algorithm=ode&problem=rastrigin&dim=3&runs=1&generations=20&seed=1";
  await (await LabPage.open(page, settings)).finish();
  const [, , , , , evaluations, best] = rowsOf(onCommandLine(settings)).split("\n")[1].split(",");
  await page.locator(".boxes a circle").click();
  const watch = new WatchPage(page);
  await watch.button("Finish").click();
  await watch.reaches(Number(evaluations));
  expect(await watch.values("best")).toEqual([Number(best)]);
});

test("the form makes the plan, reuses what is done, and refuses what is too large", async ({ page }) => {
  const lab = await LabPage.open(page, SMALL);
  await lab.finish();
  await lab.type("Runs", "6");
  await expect(lab.progress).toContainText("20 of 24 runs");
  await lab.button("Settings of DE").click();
  await lab.type("Exact F", "0.7");
  await page.getByRole("button", { name: /^F2 / }).click();
  await expect(lab.progress).toContainText("10 of 36 runs");
  expect(page.url()).toContain("algorithm=de,F=0.7&algorithm=eode,Jr=0.5&problem=cec2014:1-2,9&dim=2&runs=6");
  await lab.button("Use the CEC2017 protocol").click();
  await expect(lab.progress).toContainText("0 of 11,832 runs");
  await lab.type("Runs", "5000");
  await expect(page.getByRole("alert")).toContainText("1160000 runs and the limit is 1000000");
  await expect(lab.button("Start")).toHaveCount(0);
  expect(lab.errors).toEqual([]);
});

test("it pauses, survives a reload, and ends as an unbroken run does", async ({ page }) => {
  const lab = await LabPage.open(page, LONG);
  await page.getByLabel("Workers").selectOption("1");
  await lab.button("Start").click();
  await expect(lab.progress).not.toHaveAttribute("data-done", "0");
  await lab.button("Pause").click();
  await lab.is("paused");
  const paused = await lab.done();
  await expect(page.locator(".convergence .drawing")).toBeVisible();
  await lab.button("Cancel").click();
  await lists(page, [/\d of 240 runs/]);
  await lab.button("Go on").click();
  await page.goto("about:blank");
  await page.goto("#/lab");
  await lab.is("idle");
  expect(await lab.done()).toBeGreaterThanOrEqual(paused);
  await lab.finish("Go on");
  expect(await lab.text("Runs, CSV")).toBe(rowsOf(onCommandLine(LONG)));
});

for (const [trouble, script, message] of [
  ["refused", "IDBFactory.prototype.open = () => { throw new DOMException('', 'SecurityError') }", "refuses to store"],
  ["full", "IDBObjectStore.prototype.put = () => { throw new DOMException('', 'QuotaExceededError') }", "is full"],
]) {
  test(`storage that is ${trouble} is reported, and the results can be downloaded`, async ({ page }) => {
    await page.addInitScript(script);
    const lab = await LabPage.open(page, SMALL);
    await lab.finish();
    await expect(page.getByRole("alert")).toContainText(message);
    expect(rowsOf(await lab.download("Download your work"))).toBe(rowsOf(onCommandLine(SMALL)));
    expect(lab.errors).toEqual([]);
  });
}

test("an experiment moves from the command line to the page and back", async ({ page }) => {
  const file = join(onCommandLine(`${SMALL}&shard=1/2`, "half"), "experiment.runs.txt");
  const lab = await LabPage.open(page, LONG);
  const opener = page.getByLabel("Open a saved experiment");
  await opener.setInputFiles({ name: "notes.txt", mimeType: "text/plain", buffer: Buffer.from("hello") });
  await expect(page.getByRole("alert")).toContainText("not an Evoscope experiment");
  await opener.setInputFiles(file);
  await expect(lab.progress).toContainText("10 of 20 runs");
  await lab.finish("Go on");
  writeFileSync(file, await lab.text("Save the experiment"));
  const more = SMALL.replace("runs=5", "runs=6");
  expect(rowsOf(onCommandLine(more, "half"))).toBe(rowsOf(onCommandLine(more)));
});

test("imported results stand beside ours, stay text, and can be removed", async ({ page }) => {
  const lab = await LabPage.open(page, SMALL);
  await lab.finish();
  const upload = (text: string) =>
    page
      .getByLabel("Import CEC result files")
      .setInputFiles({ name: "<img src=x>_1_2.txt", mimeType: "text/plain", buffer: Buffer.from(text) });
  await upload("1;2\r\n".repeat(13));
  await expect(page.getByRole("alert")).toContainText("14 checkpoints");
  await upload("107,5;108,5\r\n".repeat(14));
  await lists(page, ["with imports"]);
  await upload("7,5;8,5\r\n".repeat(14));
  await expect(page.getByRole("row", { name: /cec2014:1/ })).toContainText("8.000");
  await page.reload();
  await expect(page.getByRole("columnheader", { name: "<img src=x>" })).toBeVisible();
  await expect(page.getByRole("row", { name: /cec2014:1/ })).toContainText("8.000");
  await expect(page.locator(".boxes")).toContainText("<img src=x>");
  await expect(page.locator("main img")).toHaveCount(0);
  await expect(page.locator(".exchange")).toContainText("It leaves out <img src=x>, since imported runs");
  await lab.button("Remove the imports").click();
  await expect(page.getByRole("columnheader", { name: "<img src=x>" })).toHaveCount(0);
  await expect(page.locator(".exchange")).not.toContainText("leaves out");
});

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 360],
] as const) {
  test(`${colorScheme} at ${width} px: Lab fits and axe finds nothing serious`, async ({ page }) => {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    await (await LabPage.open(page, SMALL)).finish();
    await expect(page.locator(".drawing svg")).toHaveCount(4);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    expect(await seriousFindings(page)).toEqual([]);
  });
}

test("BBOB's run lengths and a competition's score are those of the command line", async ({ page }) => {
  const settings = "algorithm=de&algorithm=cmaes&problem=bbob:1,8&problem=cec2022:1&dim=2&runs=3&evals=2000&seed=1";
  const lab = await LabPage.open(page, settings);
  await lab.finish();
  await expect(page.getByRole("group", { name: "Run lengths on BBOB at D = 2" })).toContainText("best of 2009–16");
  const folder = onCommandLine(settings);
  const tables = await lab.text("Markdown");
  expect(tables).toBe(evoscope("report", folder, "--format", "markdown"));
  for (const title of ["Expected run time", "CEC2022 score"]) {
    await lab.button(title).click();
    await expect(page.getByRole("region", { name: title })).toContainText("CMA-ES");
  }
  const zip = { name: "mine.zip", mimeType: "application/zip", buffer: readFileSync(await lab.download("COCO")) };
  await page.getByLabel("Import COCO’s files").setInputFiles(zip);
  await expect(page.getByRole("group", { name: "Run lengths on BBOB at D = 2" })).toContainText("cmaes (imported)");

  await lab.button("Use the CEC2022 protocol").click();
  await expect(page.getByText("1000000 evaluations at D = 20.").first()).toBeVisible();
  await lab.button("Leave the protocol").click();
  await expect(page).not.toHaveURL(/protocol=/);
  expect(lab.errors).toEqual([]);
});
