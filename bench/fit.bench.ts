// How long a fit of many groups takes in the page, in Chromium: from the click until the intervals and the figure are painted.

import { expect, test } from "@playwright/test";

const MODEL = "y = bottom[well] + (top[well] - bottom[well])/(1 + (EC50[well]/dose)^n[well])";

/** Each group has three replicates at eight doses, with normal noise of 3% of its span. */
function plate(groups: number): string {
  let state = groups;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const rows = ["well,dose,y"];
  for (let group = 1; group <= groups; group++) {
    const [bottom, top, half, n] = [10 * uniform(), 80 + 40 * uniform(), 10 ** (2 * uniform() - 1), 0.7 + uniform()];
    for (let row = 0; row < 24; row++) {
      const dose = 10 ** (Math.floor(row / 3) * (5 / 7) - 2.5);
      rows.push(`w${group},${dose},${bottom + (top - bottom) / (1 + (half / dose) ** n) + 3 * normal()}`);
    }
  }
  return rows.join("\n");
}

test("groups of 24 points, with four parameters each", async ({ page }) => {
  console.log("| groups | intervals | ms, for each of 3 seeds |\n| --: | --: | --: |");
  for (const groups of [20, 200]) {
    const times: string[] = [];
    for (const seed of [1, 2, 3]) {
      await page.goto(`#/solve?model=${encodeURIComponent(MODEL)}&seed=${seed}`);
      await expect(page.locator(".table-input")).toBeVisible();
      const file = { name: `${groups}.csv`, mimeType: "text/csv", buffer: Buffer.from(plate(groups)) };
      await page.locator("input[type=file]").first().setInputFiles(file);
      await expect(page.locator("#fit-plot")).toContainText(`w${groups}`);
      const milliseconds = await page
        .getByRole("button", { name: "Fit", exact: true })
        .evaluate(async (button: HTMLElement) => {
          const start = performance.now();
          button.click();
          while (!document.querySelector("[data-testid=stop]:not([data-value=running])"))
            await new Promise(requestAnimationFrame);
          await new Promise(requestAnimationFrame);
          return performance.now() - start;
        });
      times.push(milliseconds.toFixed(0));
    }
    console.log(`| ${groups} | ${await page.locator(".interval").count()} | ${times.join(", ")} |`);
  }
});
