// A real sheet in Fit: groups, an outlier, the figure and the files.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, type Page, test } from "@playwright/test";
import { seriousFindings } from "./access.ts";
import { box, button, downloaded, ended, exact, give } from "./solve-page.ts";

/** Two enzymes in duplicate. Row 8 is far too high. */
const ENZYMES = [
  "enzyme,S (µM),v (nmol/min)",
  ...Array.from({ length: 24 }, (_, k) => {
    const [s, km] = [2 ** (Math.floor(k / 2) % 6), k < 12 ? 3 : 9];
    return `${k < 12 ? "WT" : "mutant"},${s},${(10 * s) / (km + s) + 0.2 * Math.sin(k * k) + (k === 6 ? 6 : 0)}`;
  }),
].join("\n");

interface Report {
  parameters: Record<string, { value: number; interval: number[] }>;
  derived: Record<string, { value: number }>;
  differences: Record<string, { p: number }>;
}

function byCommand(page: Page, table: string): Report {
  const command = process.env.EVOSCOPE_BIN ?? "target/release/evoscope";
  const printed = execFileSync(command, ["fit", "-", "--link", page.url(), "--json"], { input: table, stdio: "pipe" });
  return JSON.parse(String(printed)) as Report;
}

async function settled(page: Page) {
  await expect(button(page, "Download SVG")).toBeEnabled();
  await ended(page, "converged");
}

test("a sheet of groups goes from a common model to a figure for print", async ({ page }) => {
  await page.goto("#/fit");
  await expect(page.locator(".masthead [aria-current=page]")).toHaveAccessibleName("Fit");
  await give(page, "enzymes.csv", ENZYMES);
  await button(page, "Michaelis–Menten").click();
  await settled(page);
  await page.getByRole("group", { name: "Groups" }).getByRole("button", { name: "Km" }).click();
  await expect(box(page, "Model")).toHaveValue(/Km\[enzyme\]/);
  await expect(page.getByTestId("differs-Km")).toBeVisible();
  await settled(page);

  const figure = page.locator("#fit-plot");
  await figure.focus();
  for (let step = 0; step < 7; step++) await figure.press("ArrowRight");
  await expect(page.locator(".picked")).toContainText("WT · row 8: 8,");
  await figure.press("Enter");
  await expect(figure).toContainText("Excluded from the fit (×): row 8.");
  await settled(page);
  expect(page.url()).toContain("&exclude=8&");
  const { parameters, differences } = byCommand(page, ENZYMES);
  expect(await exact(page, "high-Km[WT]")).toBe(parameters["Km[WT]"].interval[1]);
  expect(await exact(page, "differs-Km")).toBe(differences.Km.p);
  const ring = (await figure.locator("i").first().boundingBox())!;
  await page.mouse.click(ring.x + 8, ring.y + 8);
  await expect(page).not.toHaveURL(/exclude/);
  await settled(page);
  await page.goBack();
  await expect(figure).toContainText("Excluded from the fit (×): row 8.");
  await settled(page);
  await button(page, "Fit").click();
  await settled(page);

  // The figure's options keep the result, after a reload too.
  await page.getByText("Axes, error bars and bands").click();
  await button(page, "mean ± SEM").click();
  await page.getByText("Correlation of the parameters").click();
  await expect(page.locator(".correlation tbody td")).toHaveCount(3);
  expect(await seriousFindings(page)).toEqual([]);
  await page.reload();
  await expect(figure).toContainText("means ± SEM (n = 1–2)");
  expect(await exact(page, "value-Km[WT]")).toBe(parameters["Km[WT]"].value);
  for (const format of ["SVG", "CSV", "LaTeX"])
    expect(await downloaded(page, `Download ${format}`)).toContain("--exclude 8 --points sem");
  const [png] = await Promise.all([page.waitForEvent("download"), button(page, "Download PNG").click()]);
  expect(readFileSync(await png.path()).readUInt32BE(16)).toBe(4 * 620);

  await give(page, "next.csv", `${ENZYMES}\n`);
  await expect(page.locator(".file")).toContainText("next.csv");
  expect(page.url()).not.toContain("exclude");
});

test("a rate equation has the command line's bits, and is weighed against another model", async ({ page }) => {
  const rows = Array.from({ length: 14 }, (_, t) => `${t},${5 * Math.exp(-0.4 * t) + 1 + 0.02 * Math.sin(t * t)},0.02`);
  const table = ["t,A,sd", ...rows].join("\n");
  await page.goto("#/solve?model=dA/dt = -k*A; half_life = ln(2)/k&sigma=sd");
  await give(page, "decay.csv", table);
  await button(page, "Fit").click();
  await settled(page);
  await expect(page.getByTestId("pattern")).toBeVisible();
  await page.getByLabel("They are standard deviations").check();
  await settled(page);
  await page.getByText("Compare models").click();
  await page.getByLabel("Add a model to compare").selectOption({ label: "Decay" });
  await expect(page.getByTestId("aicc-1")).toHaveText("0.0");
  await settled(page);
  expect(await exact(page, "value-half_life")).toBe(byCommand(page, table).derived.half_life.value);

  await button(page, "Remove compared model 1").click();
  await settled(page);
  await page.getByText("Outliers", { exact: true }).click();
  await page.getByLabel("Loss").selectOption("huber");
  await expect(page).toHaveURL(/absolute-sigma=1&loss=huber/);
  await settled(page);
  expect(await exact(page, "value-k")).toBe(byCommand(page, table).parameters.k.value);
});
