// No problem or fit is lost to a second tab, Back, a reload or somebody else's link.

import { readFileSync, writeFileSync } from "node:fs";
import { expect, type Page, test } from "@playwright/test";
import { lists, openRecent, recent, reload, hasStatus } from "./documents.ts";
import { box, button, downloaded, ended, exact, give } from "./solve-page.ts";
import { commandLine, saved as savedFile } from "./watch-page.ts";

const line = (slope: number, rows = 3) =>
  `x,y\n${Array.from({ length: rows }, (_, k) => `${k + 1},${slope * (k + 1)}\n`).join("")}`;
const shows = (page: Page, rows: string) => expect(page.getByText(`${rows} rows`, { exact: true })).toBeVisible();
const finds = (page: Page, a: number) => expect.poll(() => exact(page, "value-a")).toBeCloseTo(a, 9);

async function fit(page: Page, name: string, slope: number) {
  await give(page, name, line(slope));
  await expect(page.locator(".file")).toContainText(name);
  await button(page, "Fit").click();
  await finds(page, slope);
}

async function command(page: Page) {
  await button(page, "Share").click();
  const code = await page.getByTestId("code").textContent();
  await page.keyboard.press("Escape");
  return code!;
}

test("a typed problem outlives an example, somebody else's link, Back and the tab", async ({ page, context }) => {
  await page.goto("#/solve");
  await button(page, "New").click();
  await box(page, "Formula").fill("(mine - 3)^2");
  await box(page, "mine to").fill("40");
  await box(page, "Name of this problem").fill("Thesis");
  await button(page, "Solve").click();
  await ended(page, "converged");
  for (const example of ["Tension spring", "Gear train", "Tension spring"]) {
    await button(page, example).click();
    await expect(page.getByRole("heading", { name: example })).toBeVisible();
    await ended(page, "converged");
  }
  await page.goto("#/solve?minimize=theirs^2&var=theirs=-1..1");
  await box(page, "theirs to").fill("2");
  await hasStatus(page, "saved");
  for (let step = 0; step < 6; step++) await page.goBack();
  await expect(box(page, "Formula")).toHaveValue("(mine - 3)^2");
  await hasStatus(page, "earlier");
  await page.close();

  const tomorrow = await context.newPage();
  await tomorrow.goto("#/solve");
  await expect(box(tomorrow, "theirs to")).toHaveValue("2");
  await lists(tomorrow, ["theirs^2", "Tension spring", "Gear train", "Thesis"]);
  await openRecent(tomorrow, "Thesis");
  await expect(box(tomorrow, "mine to")).toHaveValue("40");
  expect(await exact(tomorrow, "value-mine")).toBeCloseTo(3, 6);
});

test("two tabs see each other's changes, and a change to an earlier version makes a copy", async ({
  page,
  context,
}) => {
  const [link, other] = ["#/solve?minimize=x&var=x=0..1", await context.newPage()];
  await page.goto(link);
  await hasStatus(page, "saved");
  await other.goto(link);
  await box(other, "x from").fill("-7");
  await expect(box(page, "x from")).toHaveValue("-7");
  await button(page, "Solve").click();
  await expect(other.getByTestId("best")).toHaveAttribute("data-value", "-7");
  await other.goBack();
  await box(other, "x to").fill("9");
  await reload(page);
  await expect(box(page, "x from")).toHaveValue("-7");
  await lists(page, ["x=0..9", "x=-7..1"]);
});

test("each tab keeps its own fit", async ({ page, context }) => {
  const other = await context.newPage();
  await page.goto("#/solve?model=y=a*x");
  await fit(page, "A.csv", 2);
  await other.goto("#/solve");
  await button(other, "Remove the data").click();
  await fit(other, "B.csv", 5);
  await reload(page);
  await expect(page.locator(".file")).toContainText("A.csv");
  await finds(page, 2);
  await other.goBack();
  await finds(other, 2);
  await lists(page, ["B.csv", "A.csv"]);
});

test("a link's table and a stray file leave your own table alone", async ({ page }) => {
  await page.goto("#/solve?model=y=a*x");
  await fit(page, "mine.csv", 2);
  const solution = await downloaded(page, "Download JSON");
  await page.goto("#/solve?model=y=a*x&data=x,y%0A1,7%0A2,14");
  await shows(page, "2");
  await button(page, "Remove the data").click();
  await page.reload();
  await expect(button(page, "Choose a file")).toBeVisible();
  await openRecent(page, "mine.csv");
  await finds(page, 2);
  await give(page, "solution.json", solution);
  await expect(page.locator(".file")).toContainText("solution.json");
  await reload(page);
  await give(page, "mine.csv", line(2));
  await finds(page, 2);
  await lists(page, ["solution.json", "Data from the link", "mine.csv"]);
});

test("a saved fit and a link hold the user's own file", async ({ page, browser, baseURL }) => {
  const text = readFileSync("tests/samples/v2.table.csv", "utf8");
  await page.goto("#/solve?model=col4 = a*col2 + b&decimal=comma");
  await give(page, "run 7.csv", text);
  await button(page, "Fit").click();
  await finds(page, 2);
  await page.getByLabel("Put the data in the link").check();
  await expect(page).toHaveURL(/file=run%207.csv&base64=/);
  const saved = await downloaded(page, "Save as a file, with the data");
  expect(commandLine("fit", "--link", saved).parameters.a.value).toBe(await exact(page, "value-a"));
  expect(await command(page)).toMatch(/^evoscope fit 'run 7.csv' .* --decimal comma/);

  const friend = await (await browser.newContext({ baseURL, serviceWorkers: "block" })).newPage();
  await friend.goto(page.url());
  await button(friend, "Fit").click();
  await finds(friend, 2);
  await button(friend, "New").click();
  await give(friend, "fit.evoscope", saved);
  await finds(friend, 2);
  await lists(friend, ["run 7.csv"]);
  await expect(friend.getByRole("rowheader", { name: "7", exact: true })).toBeVisible();
  expect(await downloaded(friend, "Download SVG")).toContain("Signal (mV)");
  await button(friend, "Share").click();
  expect(await downloaded(friend, "Download run 7.csv")).toBe(text);
  await friend.context().close();
});

test("a table outlives a change to its file", async ({ page }) => {
  const path = test.info().outputPath("live.csv");
  writeFileSync(path, line(2));
  await page.goto("#/solve?model=y=a*x");
  await page.locator("input[type=file]").first().setInputFiles(path);
  await shows(page, "3");
  writeFileSync(path, line(5, 4));
  for (const name of ["Lessons", "Fit"]) await page.getByRole("navigation").getByRole("link", { name }).click();
  await shows(page, "3");
  await reload(page);
  await button(page, "Fit").click();
  await finds(page, 2);
  await page.locator("input[type=file]").first().setInputFiles(path);
  await shows(page, "4");
});

test("settings stay with their document, and ranges and uncertainties go with their names", async ({ page }) => {
  await page.goto("#/solve?minimize=x&var=x=0..1&algorithm=random&evals=20");
  await button(page, "Fit a model to data").click();
  await give(page, "A.csv", "x,y,s\n1,2,1\n2,4,1\n3,6,2\n");
  await box(page, "Model").fill("y = a*x + k");
  await box(page, "k from").fill("-1");
  await page.getByLabel("Uncertainties").selectOption("s");
  expect(await command(page)).toBe("evoscope fit A.csv --model 'y = a*x + k' --param k=-1.. --sigma s --seed 1\n");
  await box(page, "Model").fill("y = a*x");
  await expect(page).not.toHaveURL(/param=/);
  await box(page, "Model").fill("y = a*x - k");
  await expect(box(page, "k from")).toHaveValue("-1");
  await box(page, "Model").fill("y = a*x");
  await fit(page, "B.csv", 5);
  await expect(page.getByRole("alert")).toContainText("no column s");
  await reload(page);
  await finds(page, 5);
  expect(await command(page)).toBe("evoscope fit B.csv --model 'y = a*x' --seed 1\n");
  await button(page, "Optimise a formula").click();
  await expect(page).toHaveURL(/algorithm=random&evals=20/);
});

test("each slack stands beside its constraint, whichever boxes are empty", async ({ page }) => {
  await page.goto("#/solve?minimize=x&var=x=0..9&subject-to=x<=8&subject-to=x<=5&subject-to=x<=7");
  await box(page, "Constraint 1").fill("");
  await button(page, "Solve").click();
  const lines = page.locator(".statement div:has(> .chip)");
  await expect(lines).toHaveText([/5slack 5$/, /7slack 7$/]);
  await ended(page, "proved");
  await reload(page);
  await expect(lines).toHaveText([/5slack 5$/, /7slack 7$/]);
});

test("a link that would lack the data is not copied", async ({ page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.goto("#/solve?model=y=a*x");
  await give(page, "long.csv", line(3, 900));
  await page.getByLabel("Put the data in the link").check();
  await reload(page);
  await shows(page, "900");
  await button(page, "Copy link").click();
  await expect(page.getByRole("alert")).toContainText("Nothing was copied.This is too big for a link");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe("");
  await page.getByLabel("Put the data in the link").uncheck();
  await button(page, "Copy link").click();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toContain("model=y=a*x");
});

test("a double click solves, and a stop before the first answer blames no formula", async ({ page }) => {
  await page.goto("#/solve?minimize=(x-1)^2&var=x=0..9");
  await button(page, "Solve").dblclick();
  await ended(page, "converged");
  await box(page, "x to").fill("8");
  await button(page, "Solve").evaluate((solve: HTMLElement) => [solve.click(), solve.click()]);
  await expect(button(page, "Solve")).toBeVisible();
  await expect(page.locator(".refusal")).toHaveCount(0);
});

test("a link is not taken for a fit whose table it lacks, but Recent reaches each fit in a new tab", async ({
  page,
  context,
}) => {
  const other = await context.newPage();
  await page.goto("#/solve?model=y=a*x");
  await fit(page, "day1.csv", 2);
  await other.goto(page.url());
  await fit(other, "day2.csv", 5);
  const link = other.url();

  const entry = (await recent(other)).getByRole("link", { name: "day1.csv" });
  const [third] = await Promise.all([context.waitForEvent("page"), entry.click({ modifiers: ["ControlOrMeta"] })]);
  await finds(third, 2);
  await expect(third).toHaveURL(link);
  await reload(third);
  await finds(third, 2);

  const tab = (name: string) => page.getByRole("navigation").getByRole("link", { name }).click();
  for (const name of ["Lessons", "Fit"]) await tab(name);
  await finds(page, 2);
  await tab("Lessons");
  await page.goto(link);
  await expect(button(page, "Choose a file")).toBeVisible();
  await box(page, "Model").fill("y = b");
  await lists(page, ["no data", "day2.csv: y=a*x", "day1.csv: y=a*x"]);
});

test("a table that is removed or replaced comes back with its result", async ({ page }) => {
  await page.goto("#/solve?model=y=a*x");
  await fit(page, "A.csv", 2);
  await button(page, "Remove the data").click();
  await button(page, "Undo").click();
  await finds(page, 2);
  await fit(page, "B.csv", 5);
  await page.goBack();
  await finds(page, 2);
  await lists(page, ["3 rows · a = 5", "3 rows · a = 2"]);
});

test("each of a file's tables keeps its own result, and the plot has its units", async ({ page }) => {
  const table = (title: string, slope: number) => `${title}\n${line(slope).replace("\n", "\ns,mV\n")}\n`;
  await page.goto("#/solve?model=y=a*x");
  await give(page, "enzyme.csv", table("Wild type", 2) + table("Mutant", 5));
  await expect(page.getByText("Which table do you mean?")).toBeVisible();
  await expect(page.locator(".blank")).toContainText("once you have answered the question");
  await page.getByRole("button", { name: /Mutant/ }).click();
  await button(page, "Fit").click();
  await finds(page, 5);
  await expect(page.locator("#fit-plot")).toContainText(/y \(mV\).*x \(s\)/s);
  await page.getByText("How it was read").click();
  const tables = page.getByRole("combobox", { name: "Table" });
  await tables.selectOption("1");
  await button(page, "Fit").click();
  await finds(page, 2);
  await tables.selectOption("2");
  await finds(page, 5);
  await lists(page, ["table 1 · 3 rows · a = 2", "table 2 · 3 rows · a = 5"]);
});

test("a saved file is named after its document, and opens with its result", async ({ page, browser, baseURL }) => {
  const save = (label: string) => savedFile(page, button(page, label).click());
  await page.goto("#/solve?model=y=a*x");
  await fit(page, "day1.csv", 2);
  expect((await save("Download CSV")).name).toBe("day1-fit.csv");
  expect((await save("Save as a file, with the data")).name).toBe("day1.evoscope");
  await box(page, "Name of this fit").fill("Run 3/4");
  const fitted = await save("Save as a file, with the data");
  expect(fitted.name).toBe("Run 3 4.evoscope");
  await page.goto("#/solve?minimize=(a-7)^2&var=a=0..9");
  const problem = await save("Save as a file");

  const friend = await (await browser.newContext({ baseURL, serviceWorkers: "block" })).newPage();
  await friend.goto("#/solve");
  await give(friend, fitted.name, fitted.bytes.toString());
  await finds(friend, 2);
  await give(friend, problem.name, problem.bytes.toString());
  await expect.poll(() => exact(friend, "value-a")).toBeCloseTo(7, 5);
  await friend.context().close();
});

test("the preview shows a date as it was read", async ({ page }) => {
  await page.goto("#/solve?model=y=a*date");
  await give(page, "dates.csv", "date,y\n01/02/2024,1\n02/02/2024,2\n03/02/2024,3");
  await button(page, "2 January 2024").click();
  await expect(page.getByRole("cell", { name: "2 Mar 2024" })).toBeVisible();
});
