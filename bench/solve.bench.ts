// How long a fit takes in the page, in Chromium, from the click to the answer.

import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "@playwright/test";

const FOLDER = "../shared/nist";

test("the NIST sets", async ({ page }) => {
  test.skip(!existsSync(FOLDER), `needs ${FOLDER}`);
  const sets = JSON.parse(readFileSync(`${FOLDER}/index.json`, "utf8")) as {
    name: string;
    file: string;
    model: string;
    bounds: [number, number][];
  }[];
  console.log("| set | slowest of 5 seeds, ms |\n| --- | --: |");
  for (const { name, file, model, bounds } of sets) {
    const data = encodeURIComponent(readFileSync(`${FOLDER}/${file}`, "utf8"));
    const ranges = bounds.map(([low, high], k) => `&param=b${k + 1}=${low}..${high}`).join("");
    let slowest = 0;
    for (const seed of [1, 2, 3, 4, 5]) {
      await page.goto(`#/solve?model=y = ${model}${ranges}&data=${data}&seed=${seed}`);
      await expect(page.getByText(`auto, seed ${seed}`)).toBeVisible();
      await expect(page.locator("#fit-plot")).toBeVisible();
      const milliseconds = await page
        .getByRole("button", { name: "Fit", exact: true })
        .evaluate(async (button: HTMLElement) => {
          const start = performance.now();
          button.click();
          while (!document.querySelector("[data-testid=stop][data-value=converged]"))
            await new Promise(requestAnimationFrame);
          return performance.now() - start;
        });
      slowest = Math.max(slowest, milliseconds);
    }
    console.log(`| ${name} | ${slowest.toFixed(0)} |`);
  }
});
