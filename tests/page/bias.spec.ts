// The bias check and the paper, from a click to the command line's own answer.

import { readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { strFromU8, unzipSync } from "fflate";
import { evoscope, LabPage, onCommandLine } from "./lab-page.ts";

const PLAN = "algorithm=lshade&algorithm=eode&problem=cec2014:25&dim=30&evals=30000&runs=6";

test("EODE's win on F25 is flagged, does not survive one click, and goes into the paper", async ({ page }) => {
  const lab = await LabPage.open(page, PLAN);
  await lab.finish();
  const bias = page.getByRole("region", { name: "Bias check" });
  await expect(bias).toContainText("6 runs of EODE ended with the value at the centre of the box");
  await expect(page.getByRole("row", { name: /at the centre/ })).toContainText("6 of 6");

  await lab.button("Repeat with the problems moved").click();
  await expect(bias).toContainText("the ranking does not hold", { timeout: 60_000 });
  await expect(bias).toBeFocused();
  await page.reload();
  await expect(bias).toContainText("The move makes EODE significantly worse on cec2014:25.");

  const zipped = unzipSync(readFileSync(await lab.download("Paper, LaTeX")));
  const out = test.info().outputPath("paper");
  evoscope("export", onCommandLine(`${PLAN}&moved=1`), "--format", "paper", "--out", out);
  expect(Object.keys(zipped)).toEqual(expect.arrayContaining(["main.tex", "figures/convergence-D30.pdf"]));
  for (const [path, bytes] of Object.entries(zipped))
    expect(strFromU8(bytes), path).toBe(readFileSync(`${out}/${path}`, "utf8"));

  await lab.button("Remove the check").click();
  await expect(lab.button("Repeat with the problems moved")).toBeEnabled();
  await expect(lab.progress).toHaveAttribute("data-done", "12");

  await page.goto("#/watch?v=2&algorithm=eode&problem=rastrigin,moved=1&dim=2&evals=500&seed=1");
  await page.reload();
  await expect(page.getByRole("checkbox", { name: "Moved" })).toBeChecked();
  expect(lab.errors).toEqual([]);
});
