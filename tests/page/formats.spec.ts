// What users have stored must open whole in every later release. The samples in tests/samples/ never change.

import { readFileSync } from "node:fs";
import { expect, type Page, test } from "@playwright/test";
import { countOf, lists, openRecent, reload } from "./documents.ts";
import { EditorPage } from "./editor-page.ts";
import { LabPage } from "./lab-page.ts";
import { box, button, exact } from "./solve-page.ts";

const sample = (name: string) => readFileSync(`tests/samples/${name}`, "utf8");

interface Database {
  name: string;
  version: number;
  stores: { name: string; keyPath: string | null; entries: [IDBValidKey, unknown][] }[];
}

/** Puts the sample's databases in the browser, before the page has ever run. A Blob is kept as text or in base 64. */
async function restore(page: Page, name: string) {
  await page.goto("notices.txt");
  await page.evaluate(async (text) => {
    const revive = (_: string, value: { blob?: string; base64?: string; bytes?: number[] }) => {
      if (value?.bytes) return Uint8Array.from(value.bytes);
      const contents = value?.base64 ? Uint8Array.from(atob(value.base64), (byte) => byte.charCodeAt(0)) : value?.blob;
      return contents ? new Blob([contents]) : value;
    };
    for (const { name, version, stores } of JSON.parse(text, revive) as Database[]) {
      const request = indexedDB.open(name, version);
      request.onupgradeneeded = () => {
        for (const { name, keyPath, entries } of stores) {
          const store = request.result.createObjectStore(name, { keyPath });
          for (const [key, value] of entries) store.put(value, keyPath ? undefined : key);
        }
      };
      await new Promise((done) => (request.onsuccess = done));
      request.result.close();
    }
  }, sample(name));
}

test("version 1 links open with nothing dropped", async ({ page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  for (const link of sample("v1.links.txt").trim().split("\n")) {
    await page.goto("notices.txt");
    await page.goto(link);
    await expect(
      page.locator("[data-drawn^='#'], [data-testid=progress], [data-testid=typeset]").first(),
    ).toBeVisible();
    // Solve's search and the handling of constraints may be revised, which such a link is told.
    const isRevised = /^#\/solve|subject-to/.test(link);
    await expect(page.getByRole("alert").filter(isRevised ? { hasNotText: "About this link" } : {})).toHaveCount(0);
    expect(new URL(page.url()).hash.replace(/v=2&revisions=[^&]+/, "v=1&engine=1")).toBe(link);
  }
});

test("version 1 of the browser's storage opens whole", async ({ page }) => {
  await restore(page, "v1.storage.json");
  await page.goto("./#/lab");
  await expect(page.getByTestId("progress")).toHaveAttribute("data-done", "4");
  await expect(page.getByRole("region", { name: "Mean error" })).toContainText("EODE, Jr=0.5");
  await page.goto("./#/solve");
  await expect(page.getByTestId("value-b")).toHaveAttribute("data-value", /^(2|1\.99999|2\.00000)/);
  await expect(page.getByText("3 rows", { exact: true })).toBeVisible();
});

test("release 1's two databases become documents once, though two tabs start together", async ({ page, context }) => {
  await restore(page, "v1.storage-imports.json");
  const other = await context.newPage();
  await Promise.all([page.goto("./#/solve"), other.goto("./#/lab")]);
  await expect(other.getByTestId("progress")).toContainText("3 of 3 runs");
  await reload(page);
  await lists(page, ["höhe.txt: höhe = a*t", "x*y", "EODE", "8 runs · with imports"]);
  await expect(page.getByTestId("value-a")).toHaveAttribute("data-value", "1.996666666666667");
  await expect(box(page, "a from")).toHaveValue("0");
  await box(page, "a from").fill("1");
  await button(page, "Fit").click();
  expect(await exact(page, "value-a")).toBeCloseTo(1.996666666666667, 12);
  await button(page, "Optimise a formula").click();
  await expect(box(page, "Constraint 2")).toHaveValue("x <= 2");
  await openRecent(page, "with imports");
  const lab = new LabPage(page);
  await lab.is("idle");
  const results = (text: string) => text.split("\n").slice(2);
  expect(results(await lab.text("Save the experiment"))).toEqual(results(sample("v1.imports.runs.txt")));
  expect([await countOf(page, "runs"), await countOf(page, "runs", "evoscope-lab")]).toEqual([11, 0]);
});

test("version 1 of the store of documents opens whole", async ({ page }) => {
  await restore(page, "v1.documents.json");
  await page.goto("./#/solve");
  await expect(page.getByTestId("value-x")).toHaveAttribute("data-value", "3");
  await lists(page, ["Thesis", "run 7.csv", "8 runs · with imports · from a file"]);
  await openRecent(page, "run 7.csv");
  await expect(page.getByText("4 rows", { exact: true })).toBeVisible();
  await openRecent(page, "with imports");
  await expect(page.getByTestId("progress")).toHaveAttribute("data-done", "8");
  await expect(page.getByRole("columnheader", { name: "Mine" })).toBeVisible();
});

test("stored drafts open with their code, settings and consent, and Lab offers the one that ran", async ({ page }) => {
  await restore(page, "v1.drafts.json");
  await page.goto("./#/lab/experiment");
  await expect(page.locator("optgroup[label='Your own']").first()).toHaveText("Corner");
  const editor = new EditorPage(page);
  await page.goto("./#/editor");
  await editor.button("Finish").click();
  await editor.shows(9);
  await expect(editor.code).toContainText("// 角");
  await openRecent(page, "Unread");
  await editor.is("waiting");
});

test("version 2 files open in the page, with the user's own table", async ({ page }) => {
  await page.goto("#/solve");
  await page.locator("input[type=file]").last().setInputFiles("tests/samples/v2.evoscope");
  await expect(page.locator(".file")).toContainText("run 7.csv");
  expect(await exact(page, "value-a")).toBeCloseTo(2, 12);
});

test("version 1 files open in the page", async ({ page }) => {
  await page.goto("#/solve");
  await page.locator("input[type=file]").last().setInputFiles("tests/samples/v1.evoscope");
  await expect(page.getByRole("textbox", { name: "Model" })).toHaveValue("y=a*x^b");
  await expect(page.getByText("3 rows", { exact: true })).toBeVisible();
});

test("version 1 links gain the brackets that their formulas were read with", async ({ page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  for (const link of sample("v1.brackets.links.txt").trim().split("\n")) {
    await page.goto("notices.txt");
    await page.goto(link);
    await expect(page).toHaveURL(/\?v=2&.*(\(\(x-1\)\^2\/2\)y\+\(1\/3\)y|\(a\/2\)x\^b)/);
    await expect(page.getByRole("alert").filter({ hasNotText: "revision 1 of" })).toHaveCount(0);
  }
});

test("stored work gains its brackets, and a formula typed today does not", async ({ page }) => {
  await restore(page, "v1.brackets.storage.json");
  await page.goto("./#/lab");
  const lab = new LabPage(page);
  await expect(lab.progress).toContainText("2 of 2 runs");
  await lab.type("Runs", "3");
  await expect(lab.progress).toContainText("2 of 3 runs");
  await lab.finish("Go on");
  await expect(page).toHaveURL(/problem=formula:\(\(x-1\)\^2\/2\)y/);

  await page.goto("./#/solve");
  const model = page.getByRole("textbox", { name: "Model" });
  await expect(model).toHaveValue("y=(a/2)x^b");
  await expect(page.getByText("3 rows", { exact: true })).toBeVisible();
  await model.fill("y=a/3x^b");
  await expect(page).toHaveURL(/a\/3x/);
  await expect(page.getByTestId("save-status")).toHaveAttribute("data-value", "saved");
  await page.reload();
  await expect(model).toHaveValue("y=a/3x^b");
  await expect(page.getByText("write (a/3)x^b or a/(3x^b)")).toBeVisible();
});

test("an experiment goes on in the cells whose revisions are today's", async ({ page }) => {
  const settings = "algorithm=de&algorithm=jde&problem=sphere&dim=2&runs=2&evals=200";
  const lab = await LabPage.open(page, `revisions=jde:0&${settings}`);
  await expect(page.getByText("begun with revision 0 of jde")).toBeVisible();
  await lab.button("Start").click();
  await expect(lab.progress).toHaveAttribute("data-done", "2");
  await lab.is("idle");
  await page.goto(`#/lab?v=2&${settings}`);
  await expect(page.getByText("begun with revision")).toHaveCount(0);
  await expect(lab.progress).toContainText("2 of 4 runs");
});
