// What Lab, Papers, the map and Watch conclude from runs.

import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { evoscope, LabPage, onCommandLine } from "./lab-page.ts";
import { WatchPage } from "./watch-page.ts";

const WRONG = "problem=formula:x^2%2By^2-10,minimum=0&dim=2";

test("a formula with no minimum loses the opening plan's target, and is refused one", async ({ page }) => {
  const lab = new LabPage(page);
  await page.goto("#/lab/experiment");
  await lab.is("idle");
  await lab.type("Dimensions", "2");
  await lab.type("Problems, as a list", "formula:x^2+y^2-10");
  await lab.type("Runs", "2");
  expect(page.url()).not.toContain("target");
  await lab.finish();
  await expect(page.getByRole("row", { name: /formula/ })).toContainText("-10.00");
  await lab.type("Solved at error", "1e-8");
  await expect(page.getByRole("alert")).toContainText("the formula states no minimum");
  await expect(lab.button("Start")).toHaveCount(0);
  expect(lab.errors).toEqual([]);
});

test("stored runs that a target cut short open, and say what is wrong", async ({ page }) => {
  const lab = await LabPage.open(page, "algorithm=de&problem=sphere&dim=2");
  const sample = "tests/samples/v1.cut-short.runs.txt";
  await page.getByLabel("Open a saved experiment").setInputFiles(sample);
  await expect(page.getByRole("alert").filter({ hasText: "minimum=0 is wrong" })).toContainText("nothing is compared");
  expect(await lab.text("Statistics, CSV")).toBe(evoscope("report", sample, "--format", "csv"));
  expect(lab.errors).toEqual([]);
});

test("infeasible runs are counted, and each dimension is ranked by itself", async ({ page }) => {
  const problem = encodeURIComponent("formula:sum(i=1..n, x[i]),subject-to=sum(i=1..n, x[i]^2)<=0.05");
  const settings = `algorithm=cmaes&algorithm=random&problem=${problem}&dim=2,5&runs=12&evals=400&seed=1`;
  const lab = await LabPage.open(page, settings);
  await lab.finish();
  await expect(page.getByRole("row", { name: /^feasible runs/ }).last()).toContainText("0 of 12");
  await expect(page.getByRole("row", { name: /^Friedman rank/ })).toHaveCount(2);
  await expect(page.getByRole("table")).not.toContainText("∞");
  await expect(page.getByText("at most 1e-12 of the function's value")).toBeVisible();
  await page.getByRole("button", { name: "Next problem" }).click();
  await expect(page.locator(".boxes")).toContainText("Random search (0 of 12 runs feasible)");
  await expect(page.getByRole("heading", { name: "Critical difference at D = 5" })).toBeVisible();
  expect(await lab.text("Markdown")).toBe(evoscope("report", onCommandLine(settings), "--format", "markdown"));
});

test("a paper's CSV is the command line's, with the verdicts", async ({ page }) => {
  await page.goto("#/papers?v=1&paper=eode");
  const saved = readFileSync(await new LabPage(page).download("Statistics and verdicts, CSV"), "utf8");
  const records = ["eode-table1", "eode-table2"].map((name) => `data/papers/recorded/${name}`);
  expect(saved).toBe(evoscope("report", ...records, "--format", "csv"));
  expect(saved).toContain(",agrees,");
});

test("Watch says that a stated minimum is wrong, and drops the target with it", async ({ page }) => {
  const watch = new WatchPage(page);
  await page.goto(`#/watch?algorithm=de&${WRONG}&target=1e-8&evals=4000&seed=1`);
  await watch.drawn();
  await watch.button("Finish").click();
  await watch.reaches(4000);
  await expect(page.getByTestId("stall")).toContainText("minimum=0 is wrong, since the formula takes the value -10");
  await watch.type("Minimum", "");
  expect(watch.hash).not.toMatch(/minimum|target/);
  expect(watch.errors).toEqual([]);
});

test("the map gives values under a wrong minimum, and the share of feasible runs", async ({ page }) => {
  const map = "#/map?algorithm=de,N=20&x=F=0.5..0.7&y=Cr=0.7..0.9&cells=2&runs=3&evals=4000&seed=1";
  await page.goto(`${map}&${WRONG}&show=success`);
  await expect(page.getByRole("alert")).toContainText("minimum=0 is wrong");
  await expect(page.getByTestId("cell")).toContainText(/median value.10/);
  await expect(page.getByTestId("cell")).not.toContainText("success");
  await page.goto(`${map}&problem=${encodeURIComponent("formula:x+y,subject-to=x^2+y^2<=-2")}&dim=2`);
  await expect(page.getByTestId("cell")).toContainText(/feasible runs0%median violation\d/);
});
