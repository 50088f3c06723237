// How long a fit takes in the page, in Chromium, from the click to the answer.

import { existsSync, readFileSync } from "node:fs";
import { expect, type Page, test } from "@playwright/test";

const FOLDER = "../shared/nist";

async function timeFit(page: Page): Promise<number> {
  await expect(page.locator("#fit-plot")).toBeVisible();
  return page.getByRole("button", { name: "Fit", exact: true }).evaluate(async (button: HTMLElement) => {
    const start = performance.now();
    button.click();
    while (!document.querySelector("[data-testid=stop][data-value=converged]"))
      await new Promise(requestAnimationFrame);
    return performance.now() - start;
  });
}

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
      slowest = Math.max(slowest, await timeFit(page));
    }
    console.log(`| ${name} | ${slowest.toFixed(0)} |`);
  }
});

test("groups of 24 points, with four parameters each", async ({ page }) => {
  const model = encodeURIComponent("y = b[g] + (t[g] - b[g])/(1 + (E[g]/x)^h[g])");
  console.log("| groups | ms |\n| --- | --: |");
  for (const groups of [20, 200]) {
    let state = 1;
    const uniform = (): number => (state = (state * 16807) % 2147483647) / 2147483647;
    const rows = Array.from({ length: groups * 24 }, (_, k) => {
      const [group, x] = [Math.floor(k / 24), 10 ** (((k % 8) * 4) / 7 - 2)];
      const noise = 6 * (uniform() + uniform() + uniform() - 1.5);
      return `g${group},${x},${5 + 95 / (1 + (10 ** Math.sin(group) / x) ** 1.2) + noise}`;
    });
    const data = encodeURIComponent(["g,x,y", ...rows].join("\n"));
    await page.goto(`#/solve?model=${model}&data=${data}&seed=${groups}`);
    await expect(page.getByText(`auto, seed ${groups}`)).toBeVisible();
    console.log(`| ${groups} | ${(await timeFit(page)).toFixed(0)} |`);
  }
});
