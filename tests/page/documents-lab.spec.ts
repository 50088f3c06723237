// No run or import is lost to a second tab, Back, a reload or somebody else's link, and none is made twice.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, type Page, test } from "@playwright/test";
import { countOf, lists, openRecent, recent, reload, remove, hasStatus } from "./documents.ts";
import { LabPage, onCommandLine, rowsOf } from "./lab-page.ts";

const SMALL = "algorithm=de&algorithm=jde&problem=cec2014:1,9&dim=2&runs=4&target=1e-8&seed=7";
/** Long enough for a second tab to join in. */
const LONG = "algorithm=de&algorithm=jde&problem=rastrigin,levy&dim=10&runs=60&evals=30000&seed=2";

const file = (name: string, text: string) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });
const column = (page: Page, name: string) => page.getByRole("columnheader", { name, exact: true });

/** Imports two runs that end at `error` and 2 above it. */
async function upload(page: Page, name: string, error: number) {
  await page.getByLabel("Import CEC result files").setInputFiles(file(name, `${error} ${error + 2}\n`.repeat(14)));
}

/** Each imported run in the saved file: its label, problem and error. */
async function importsOf(lab: LabPage) {
  const lines = (await lab.text("Save the experiment")).split("\n").map((line) => line.split("\t"));
  return lines.filter(([kind]) => kind === "import").map((fields) => [1, 2, 7].map((k) => fields[k]).join(" "));
}

test("two tabs share out the runs and keep each other's imports", async ({ page, context }) => {
  await context.addInitScript(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (...given) {
      if (this.name === "runs") sessionStorage.made = Number(sessionStorage.made ?? 0) + 1;
      return put.apply(this, given);
    };
  });
  const plan = "algorithm=de&problem=cec2014:1,9&dim=10&runs=40&seed=2";
  const [first, second] = [await LabPage.open(page, plan), await LabPage.open(await context.newPage(), plan)];
  await upload(page, "Mine_1_10.txt", 7);
  await expect(column(second.page, "Mine")).toBeVisible();
  await Promise.all([first, second].map((lab) => lab.finish(/^(Start|Go on)$/)));
  const made = await Promise.all([first, second].map((lab) => lab.page.evaluate(() => Number(sessionStorage.made))));
  expect(made[0] + made[1]).toBe(80);
  await reload(page);
  await lists(page, ["80 runs · with imports"]);
  const ours = (rows: string) => rows.split("\n").filter((row) => row.startsWith("de,"));
  const expected = ours(rowsOf(onCommandLine(plan)));
  for (const lab of [first, second]) expect(ours(await lab.text("Runs, CSV"))).toEqual(expected);
  expect(await importsOf(first)).toEqual(["Mine cec2014:1 7", "Mine cec2014:1 9"]);
});

test("a tab sees another at work, and takes over the runs of one that is closed", async ({ page, context }) => {
  const [lab, other] = [await LabPage.open(page, LONG), await LabPage.open(await context.newPage(), LONG)];
  await other.page.getByLabel("Workers").selectOption("1");
  await other.button("Start").click();
  await expect(lab.progress).toContainText("Running in another tab");
  await lab.button("Go on").click();
  await other.page.close();
  await expect(lab.progress).toContainText("Finished in", { timeout: 80_000 });
  expect(await countOf(page, "runs")).toBe(240);
});

test("more runs keep the earlier runs and imports, whatever is deleted", async ({ page }) => {
  const lab = await LabPage.open(page, SMALL);
  await lab.finish();
  await upload(page, "Mine_9_2.txt", 7);
  await expect(column(page, "Mine")).toBeVisible();
  await lab.type("Runs", "11");
  await lab.type("Runs", "12");
  await reload(page);
  await expect(column(page, "Mine")).toBeVisible();
  await lists(page, ["16 of 48 runs", "16 runs"]);
  await remove(page, /experiment16 runs/, { forGood: true });
  await lab.finish("Go on");
  await reload(page);
  await expect(lab.progress).toContainText("48 of 48 runs");
  await expect(column(page, "Mine")).toBeVisible();

  await lab.button("Remove DE").click();
  await expect(lab.progress).toContainText("24 of 24 runs");
  await remove(page, "48 runs", { forGood: true });
  expect([await countOf(page, "runs"), await countOf(page, "contents")]).toEqual([24, 1]);
  await remove(page, "24 runs", { forGood: true });
  expect([await countOf(page, "runs"), await countOf(page, "contents")]).toEqual([0, 0]);
  await lab.type("Runs", "1");
  await expect(lab.progress).toContainText("0 of 2 runs");
});

test("imports stay out of somebody else's link and file", async ({ page }) => {
  const lab = await LabPage.open(page, SMALL);
  await lab.finish();
  await upload(page, "Secret_9_2.txt", 7);
  await expect(column(page, "Secret")).toBeVisible();
  await page.goto(`#/lab?${SMALL.replace("jde", "eode")}`);
  await expect(lab.progress).toContainText("8 of 16 runs");
  expect(await importsOf(lab)).toEqual([]);
  await page.goBack();
  await expect(column(page, "Secret")).toBeVisible();

  // Their file has the very same plan, and half of its runs.
  const theirs = join(onCommandLine(`${SMALL}&shard=1/2`), "experiment.runs.txt");
  await page.getByLabel("Open a saved experiment").setInputFiles(theirs);
  await expect(lab.progress).toContainText("8 of 16 runs");
  await reload(page);
  await lab.is("idle");
  expect(await importsOf(lab)).toEqual([]);
  await page.goBack();
  await expect(column(page, "Secret")).toBeVisible();
  await page.getByLabel("Open a saved experiment").setInputFiles(theirs);
  await expect(lab.progress).toContainText("8 of 16 runs");
  await lists(page, ["from a file", "EODE", "with imports"]);
});

test("files imported again leave no old cell, and a corrected experiment opens", async ({ page }) => {
  const lab = await LabPage.open(page, "algorithm=de&problem=cec2017:3-6&dim=10&runs=1&seed=7");
  await lab.finish();
  const imports = async (numbering: string, name: string, error: number) => {
    await page.getByLabel("Numbering of the files").selectOption(numbering);
    await upload(page, name, error);
    await expect(page.getByRole("region", { name: "Mean error" })).toContainText(`${error + 1}.0`);
  };
  await imports("code", "Mine_3_10.txt", 30);
  await imports("code", "Mine_4_10.txt", 40);
  const first = readFileSync(await lab.download("Save the experiment"), "utf8");
  await reload(page);
  await imports("report", "Mine_3_10.txt", 50);
  await imports("report", "Mine_4_10.txt", 60);
  const corrected = ["Mine cec2017:4 50", "Mine cec2017:4 52", "Mine cec2017:5 60", "Mine cec2017:5 62"];
  expect(await importsOf(lab)).toEqual(corrected);

  const second = await lab.text("Save the experiment");
  for (const [text, mean] of [
    [first, "41.0"],
    [second, "51.0"],
  ]) {
    await page.getByLabel("Open a saved experiment").setInputFiles(file("experiment.runs.txt", text));
    await expect(page.getByRole("row", { name: /cec2017:4/ }).first()).toContainText(mean);
  }
  expect(await importsOf(lab)).toEqual(corrected);
  await lists(page, ["from a file", "with imports"]);
});

test("the click that ends a typed seed starts the runs, and the list tells plans apart", async ({ page }) => {
  const lab = await LabPage.open(page, "algorithm=de&problem=sphere&dim=2&runs=3&evals=200&seed=1");
  for (const [name, text] of [
    ["Master seed", "5"],
    ["How many", "300"],
  ]) {
    await page.getByRole("textbox", { name }).fill(text);
    if (name === "How many") await page.keyboard.press("Enter");
    await lab.finish();
  }
  await lists(page, ["300 evaluations · seed 5", "200 evaluations · seed 5"]);
  await page.goBack();
  await expect(page).toHaveURL(/evals=200&seed=5/);
  await hasStatus(page, "saved");
  await expect(lab.progress).toContainText("3 of 3 runs");
});

test("a rerun pauses while its page is left, and its commands have its seed and runs", async ({ page, context }) => {
  const lab = new LabPage(page);
  await page.goto("#/papers?v=1&paper=rtde&part=rtde-table1&runs=5&seed=77");
  await expect(page.locator("pre")).toContainText("evoscope reproduce rtde-table1 --runs 5 --seed 77 --out");
  await lab.button("Start").click();
  await expect(lab.progress).not.toHaveAttribute("data-done", "0");
  const other = new LabPage(await context.newPage());
  await other.page.goto("#/lab");
  await expect(other.progress).toContainText("Running in another tab");
  await page.getByRole("navigation").getByRole("link", { name: "Lab" }).click();
  await lab.is("idle");
  await expect(other.progress).not.toContainText("Running in another tab");
  await expect(lab.progress).toHaveAttribute("data-done", String(await countOf(page, "runs")));
  await page.goBack();
  await lab.is("running");
});

test("a finished map and its cell outlive a new seed, Back, a reload and the tab", async ({ page, context }) => {
  const isWhole = async (page: Page) => {
    // A map that had to be made again would say how long that took.
    await expect(page.getByTestId("progress")).toHaveText("18 runs");
    await expect(page.getByTestId("cell").getByRole("heading")).toHaveText(chosen!);
  };
  await page.goto("#/map?algorithm=de&cells=3&runs=2&problem=sphere&dim=2&evals=99&seed=1");
  await expect(page.getByTestId("progress")).toContainText("18 runs in");
  const heading = page.getByTestId("cell").getByRole("heading");
  const opening = await heading.textContent();
  await page.getByRole("application").press("ArrowDown");
  await expect(heading).not.toHaveText(opening!);
  const chosen = await heading.textContent();
  await page.getByRole("button", { name: "New seed" }).click();
  await expect.poll(() => countOf(page, "runs")).toBe(36);
  await page.getByRole("application").press("ArrowDown");
  await page.goBack();
  await isWhole(page);
  await page.reload();
  await isWhole(page);
  const other = await context.newPage();
  await other.goto("#/lab/experiment");
  await other.getByRole("button", { name: "Recent" }).click();
  await other.getByText("Maps (2)").click();
  await other.getByRole("link", { name: /seed 1$/ }).click();
  await isWhole(other);
});

test("a link with the very same plan has the finished runs and no imports", async ({ page, context }) => {
  const lab = await LabPage.open(page, SMALL);
  await lab.finish();
  await upload(page, "Secret_9_2.txt", 7);
  await expect(column(page, "Secret")).toBeVisible();
  await hasStatus(page, "saved");
  const other = await LabPage.open(await context.newPage(), SMALL);
  await expect(other.progress).toContainText("16 of 16 runs");
  expect(await importsOf(other)).toEqual([]);

  await page.goto(`#/lab?${SMALL}`);
  await expect(column(page, "Secret")).toHaveCount(0);
  expect(await importsOf(lab)).toEqual([]);
  await page.goBack();
  await expect(column(page, "Secret")).toBeVisible();
  await reload(page);
  await expect(column(page, "Secret")).toBeVisible();
  await lists(page, ["16 runs · cec2014", "16 runs · with imports"]);
});

test("removing the imports can be undone, at once and after a reload", async ({ page }) => {
  const lab = await LabPage.open(page, SMALL);
  await lab.finish();
  await upload(page, "Mine_9_2.txt", 7);
  await lab.button("Remove the imports").click();
  await expect(column(page, "Mine")).toHaveCount(0);
  await lab.button("Undo").click();
  await lab.button("Remove the imports").click();
  await reload(page);
  expect(await importsOf(lab)).toEqual([]);
  await lists(page, ["16 runs · cec2014", "16 runs · with imports"]);
  await openRecent(page, "with imports");
  await expect(column(page, "Mine")).toBeVisible();
  expect(await importsOf(lab)).toEqual(["Mine cec2014:9 7", "Mine cec2014:9 9"]);
});

test("what was said of an import goes with the next import, and with its experiment", async ({ page }) => {
  const lab = await LabPage.open(page, "algorithm=de&problem=cec2017:3&dim=10&runs=1&seed=7");
  await upload(page, "Mine_3_10.txt", 7);
  await expect(page.getByRole("alert")).toContainText("The files were imported.");
  await page.getByLabel("Import CEC result files").setInputFiles(file("Next_3_10.txt", "1,250\t1,750\n".repeat(14)));
  await expect(page.getByText("Which number is this?")).toBeVisible();
  await expect(page.getByRole("alert")).toHaveCount(0);
  await lab.button(/^1\.25/).click();
  await expect(page.getByRole("alert")).toContainText("The files were imported.");
  await lab.button("New").click();
  await expect(page.getByRole("alert")).toHaveCount(0);
});

test("one change made in two tabs gives one experiment, and no phrase of its entry is broken", async ({
  page,
  context,
}) => {
  const lab = await LabPage.open(page, SMALL);
  await lab.finish();
  const other = await LabPage.open(await context.newPage(), SMALL);
  await lab.type("Runs", "40");
  await lists(other.page, ["16 of 160 runs", "16 runs"]);
  await other.type("Runs", "40");
  await expect(other.progress).toContainText("16 of 160 runs");
  await lab.type("Runs", "4");
  await expect(lab.progress).toContainText("16 of 16 runs");
  await lists(page, ["16 of 160 runs", "16 runs"]);

  const phrase = (await recent(page)).first().getByText("D = 2");
  for (let width = 320; width < 440; width += 8) {
    await page.setViewportSize({ width, height: 700 });
    expect((await phrase.boundingBox())!.height).toBeLessThan(24);
  }
});
