import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { seriousFindings } from "./access.ts";
import { lists, reload } from "./documents.ts";

const SAMPLE = readFileSync("tests/samples/v1.journal.txt", "utf8");
const file = (text: string) => ({ name: "solve.journal.txt", mimeType: "text/plain", buffer: Buffer.from(text) });

test("a journal opens from Solve, grows as one document, and outlives a reload and Back", async ({ page }) => {
  const open = (text: string) => page.locator("input[type=file]").last().setInputFiles(file(text));
  const evaluations = page.getByTestId("evaluations");
  await page.goto("#/solve/problem");
  // As it is while a line is being written.
  await open(SAMPLE.split("\n").slice(0, 14).join("\n").slice(0, -9));
  await expect(evaluations).toHaveAttribute("data-value", "10");
  await open(SAMPLE);
  await expect(evaluations).toHaveAttribute("data-value", "30");
  await reload(page);
  await expect(page.getByTestId("best")).toHaveAttribute("data-value", "18.941242954319808");
  await expect(page.locator(".drawing svg")).toHaveCount(4);
  await expect(page.getByText("solver: the mesh is too coarse")).toBeVisible();
  await lists(page, ["30 evaluations"]);
  expect(await seriousFindings(page)).toEqual([]);

  await open("x,y\n1,2");
  await expect(page.getByText("it is not an Evoscope journal")).toBeVisible();
  await expect(evaluations).toHaveAttribute("data-value", "30");
  await page.goBack();
  await expect(page.getByRole("textbox", { name: "Formula" })).toBeVisible();
});
