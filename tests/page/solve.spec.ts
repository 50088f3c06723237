import { existsSync, readFileSync } from "node:fs";
import { AxeBuilder } from "@axe-core/playwright";
import { expect, test } from "@playwright/test";
import { box, button, downloaded, ended, exact, give } from "./solve-page.ts";
import { commandLine, WatchPage } from "./watch-page.ts";

const WORKBOOK = "fuzz/seeds/table/decay.xlsx";

test("a typed problem gives the command line's bits, and survives a reload", async ({ page }) => {
  const { errors } = new WatchPage(page);
  await page.goto("#/solve?v=1&minimize=x&var=x=-5..5");
  await box(page, "Formula").fill("sine(x) + y²");
  await expect(page.getByText('unknown function "sine": did you mean sin?')).toBeVisible();
  await expect(page.locator("mark")).toHaveText("sine");
  await box(page, "Formula").fill("sin(x)/2 + y²");
  await expect(page.getByTestId("typeset").locator("mfrac")).toHaveCount(1);
  await box(page, "y from").fill("7");
  await expect(page.getByText("the bounds of y are reversed")).toBeVisible();
  await box(page, "y from").fill("0");
  await box(page, "Constraint 1").fill("x + y ≥ 0");
  await expect(page.getByTestId("landscape")).toBeVisible();
  await button(page, "Solve").click();
  await ended(page, "converged");
  const expected = commandLine("solve", "--link", page.url());
  expect([await exact(page, "best"), await exact(page, "value-x")]).toEqual([expected.best, expected.variables.x]);
  expect(JSON.parse(await downloaded(page, "Download JSON"))).toEqual(expected);
  await page.goto("#/solve");
  await page.reload();
  await expect(box(page, "Constraint 1")).toHaveValue("x + y ≥ 0");
  expect(await exact(page, "best")).toBe(expected.best);
  expect(errors).toEqual([]);
});

test("a long search can be stopped, and keeps its best", async ({ page }) => {
  await page.goto("#/solve?minimize=sum(i=1..n, x[i]^2)&var=x[1..200]=-5..5&algorithm=random&evals=1e12");
  await button(page, "Solve").click();
  await ended(page, "running");
  await button(page, "Stop").click();
  await ended(page, "stopped");
  expect(await exact(page, "best")).toBeGreaterThan(0);
});

test("an infeasible point is not called a solution", async ({ page }) => {
  await page.goto("#/solve?minimize=x&var=x=0..1&subject-to=x>=3");
  await button(page, "Solve").click();
  await expect(page.getByRole("heading", { name: "No point is feasible" })).toBeVisible();
  await expect(page.getByText("violated by 2")).toBeVisible();
});

test("a linear problem is proved, with the command line's bits", async ({ page }) => {
  const variables = "var=x=0..400&var=y=0..400&int=a=0..4&int=b=0..4";
  await page.goto(
    `#/solve?minimize=11x+800a+5y+500b&${variables}&subject-to=x+y=155&subject-to=x<=80a&subject-to=y<=40b&seed=1`,
  );
  await button(page, "Solve").click();
  await ended(page, "proved");
  await expect(page.getByRole("heading", { name: "Proved minimum" })).toBeVisible();
  expect(await exact(page, "best")).toBe(2775);
  expect(JSON.parse(await downloaded(page, "Download JSON"))).toEqual(commandLine("solve", "--link", page.url()));
});

test("Watch says that a short run found no value", async ({ page }) => {
  await page.goto("#/watch?algorithm=de&problem=formula:sqrt(-4-x^2-y^2)&dim=2&evals=200&seed=1");
  await button(page, "Finish").click();
  await expect(page.getByTestId("stall")).toContainText("No point has a value");
  await expect(page.getByTestId("best")).toHaveText("undefined");
});

test("a workbook is fitted, kept, and put in the link only on request", async ({ page, baseURL }) => {
  const requests: string[] = [];
  page.context().on("request", (request) => requests.push(`${request.method()} ${request.url()}`));
  await page.goto("#/solve?model=signal = a*2^(-t/h)");
  await page.locator("input[type=file]").first().setInputFiles(WORKBOOK);
  await expect(page.getByText("5 rows", { exact: true })).toBeVisible();
  await button(page, "Fit").click();
  await ended(page, "converged");
  const expected = commandLine("fit", WORKBOOK, "--link", page.url());
  expect(await exact(page, "value-h")).toBe(expected.parameters.h.value);
  await expect(page.getByTestId("columns")).toHaveText("Taken as columns: signal, t");
  const csv = await downloaded(page, "Download CSV");
  expect(csv).toContain(`"h",${expected.parameters.h.value},`);
  expect(csv).toContain('"signal",,,"column",,\n"t",,,"column"');
  expect(await downloaded(page, "Download SVG")).toMatch(/^<svg xmlns=.*t \(s\)/s);
  await page.reload();
  await expect(page.getByText("decay.xlsx")).toBeVisible();
  expect(page.url()).not.toMatch(/file=|data=|base64=/);
  await page.getByLabel("Put the data in the link").check();
  await expect(page).toHaveURL(/file=decay.xlsx&base64=/);
  expect(commandLine("fit", "--link", page.url()).rss).toBe(expected.rss);
  expect(requests.filter((request) => !request.startsWith(`GET ${baseURL}`) && !request.includes("blob:"))).toEqual([]);
});

test("doubts and bad cells are put to the user, and their text stays text", async ({ page }) => {
  await page.goto("#/solve?model=y = a*x");
  await give(page, "<b>.txt", "x\ty (<img src=x>)\n1\t2,000\n2\t<img src=x>\n3\t6,000\n4\t8,000");
  await button(page, "2: the comma marks decimals").click();
  await expect(page.getByText('row 3, column y: "<img src=x>" is not a number')).toBeVisible();
  await page.getByLabel("Leave out rows with bad cells").check();
  await button(page, "Fit").click();
  await ended(page, "exact");
  expect(await exact(page, "value-a")).toBeCloseTo(2, 12);
  await expect(page.locator("main img, main b")).toHaveCount(0);
  expect(await downloaded(page, "Download SVG")).toContain("&lt;img src=x&gt;");
});

test("what is too big for a link goes into a file and comes back", async ({ page }) => {
  await page.goto("#/solve?model=y = a*x");
  await give(page, "long.csv", Array.from({ length: 2000 }, (_, k) => `${k},${3 * k}`).join("\n"));
  await page.getByLabel("Put the data in the link").check();
  await expect(page.getByText("too big for a link")).toBeVisible();
  const saved = await downloaded(page, "Save as a file, with the data");
  await button(page, "Remove the data").click();
  await box(page, "Model").fill("");
  await give(page, "fit.evoscope", saved);
  await expect(page.getByText("2,000 rows", { exact: true })).toBeVisible();
  await expect(box(page, "Model")).toHaveValue("y = a*x");
});

test("a typed problem plays in Watch", async ({ page }) => {
  await page.goto("#/solve?minimize=x > 0 ? (x - 1)^2 - 3 : y^2&var=x=-2..2&var=y=-2..2");
  await page.getByRole("link", { name: /^Watch an algorithm/ }).click();
  await expect(page.getByText("height above the lowest found")).toBeVisible();
  await box(page, "Minimum").fill("-3");
  await box(page, "Minimum").blur();
  await expect(page.getByText("error against evaluations")).toBeVisible();
  await button(page, "Finish").click();
  await expect.poll(() => exact(page, "evaluations")).toBe(4000);
  expect(await exact(page, "best")).toBe(commandLine("run", "--link", page.url()).best);
});

test("whole numbers and constraints go with a problem to Watch, back to Solve, and to Lab", async ({ page }) => {
  await page.goto("#/solve?maximize=n*x&int=n=1..9&log=x=0.1..50&subject-to=x%2Bn<=7.5");
  await page.getByRole("link", { name: /^Watch an algorithm/ }).click();
  await expect(page.getByText("infeasible or undefined")).toBeVisible();
  await button(page, "Finish").click();
  await expect.poll(() => exact(page, "evaluations")).toBe(4000);
  const { best, feasible, variables } = commandLine("run", "--link", page.url());
  expect([await exact(page, "best"), feasible, variables.n]).toEqual([best, true, 4]);
  expect(best).toBeCloseTo(-14, 5);
  await page.getByRole("link", { name: "Set variables and constraints in Solve" }).click();
  await expect(page.getByTestId("typeset")).toBeVisible();
  await page.getByRole("link", { name: "compare several in Lab" }).click();
  await button(page, "Start").click();
  await expect(page.getByText("45 of 45 runs")).toBeVisible();
  await expect(page.getByRole("row", { name: /^formula 1/ })).toContainText("14.00");
});

test("a run with no feasible point says so", async ({ page }) => {
  await page.goto("#/watch?v=1&algorithm=de&problem=formula:x+y,subject-to=x>=7&dim=2&evals=900&seed=1");
  await button(page, "Finish").click();
  await expect(page.getByTestId("best")).toHaveText("infeasible");
});

for (const [whose, folder] of [
  ["our own", "tests/reference"],
  ["NIST's", "../shared/nist"],
]) {
  test(`${whose} sets reach their certified values, with the command line's bits`, async ({ page }) => {
    test.skip(folder.startsWith("..") && !existsSync(folder), `needs ${folder}`);
    const sets = JSON.parse(readFileSync(`${folder}/index.json`, "utf8"));
    expect(sets.length).toBeGreaterThan(0);
    for (const { file, model, certified_rss } of sets) {
      const data = encodeURIComponent(readFileSync(`${folder}/${file}`, "utf8"));
      await page.goto(`#/solve?model=y = ${model}&data=${data}&seed=1`);
      await expect(box(page, "Model")).toHaveValue(`y = ${model}`);
      await button(page, "Fit").click();
      await ended(page, "converged");
      const rss = await exact(page, "rss");
      expect(rss).toBe(commandLine("fit", "--link", page.url()).rss);
      expect(rss / certified_rss).toBeCloseTo(1, 6);
    }
  });
}

for (const [colorScheme, width] of [
  ["light", 1440],
  ["dark", 360],
] as const) {
  test(`${colorScheme} at ${width} px: nothing overflows and axe finds nothing serious`, async ({ page }) => {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    await page.goto("#/solve");
    for (const names of [["Welded beam"], ["Fit a model to data", "Try a sample", "Fit"]]) {
      for (const name of names) await button(page, name).click();
      await ended(page, "converged");
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
      const { violations } = await new AxeBuilder({ page }).analyze();
      const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
      expect(serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target).join(", ")}`)).toEqual([]);
    }
  });
}
