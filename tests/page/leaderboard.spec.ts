import { expect, type Page, test } from "@playwright/test";
import { seriousFindings } from "./access.ts";
import { evoscope, LabPage } from "./lab-page.ts";
import { CLIMBER, imported } from "./scripts.ts";

const rows = (page: Page) => page.locator(".standings tbody tr");

interface Printed {
  leaderboards: { entries: { label: string; scores: { printed: string }[] }[] }[];
}

async function agreesWithCommandLine(page: Page, ...flags: string[]) {
  const [{ entries }] = (JSON.parse(evoscope("leaderboard", ...flags, "--json")) as Printed).leaderboards;
  await expect(rows(page).getByRole("link")).toHaveText(entries.map(({ label }) => label));
  await expect(rows(page).locator(".total")).toHaveText(entries.map(({ scores }) => scores[0].printed));
}

test("Lab opens on the leaderboard, whose runs can be opened and verified", async ({ page }) => {
  const lab = new LabPage(page);
  const boards = new Set<string>();
  page.on("request", (request) => boards.add(/champions\/(.*)\//.exec(request.url())?.[1] ?? "none"));
  await page.goto("#/lab");
  await agreesWithCommandLine(page, "--protocol=cec2017", "--dim=10");
  expect([...boards]).toEqual(["none", "cec2017-d10"]);

  await page.getByRole("link", { name: "BBOB D = 5" }).click();
  await lab.button("Area under ECDF").click();
  await agreesWithCommandLine(page, "--protocol=bbob", "--dim=5", "--by=area");
  await page.getByTitle(/^L-SHADE on F2,/).click();
  await page.reload();
  const dialog = page.getByRole("dialog", { name: "L-SHADE on BBOB at D = 5" });
  await dialog.getByRole("button", { name: "Repeat it" }).first().click();
  await expect(dialog.getByRole("status")).toHaveText("1 of 15 runs match so far.");
  await lab.button("Verify").click();
  await expect(dialog.getByRole("status")).toHaveText("All 15 runs match the record, bit for bit.");
  await expect(dialog.locator(".drawing svg")).toHaveCount(2);
  expect(await seriousFindings(page)).toEqual([]);

  await dialog.getByRole("link", { name: "L-SHADE, run 1", exact: true }).click();
  await expect(page.getByTestId("best")).toBeVisible();
  await page.goBack();
  await expect(dialog).toBeVisible();
  await page.goBack();
  await expect(dialog).toBeHidden();
  expect(lab.errors).toEqual([]);
});

test("imported results and an algorithm in JavaScript take their places, and stay", async ({ page }) => {
  const lab = new LabPage(page);
  await page.goto("#/leaderboard?protocol=cec2022&dim=10");
  const files = Array.from({ length: 12 }, (_, k) => ({
    name: `MINE_${k + 1}_10.txt`,
    mimeType: "text/plain",
    buffer: Buffer.from("0\n".repeat(30)),
  }));
  await page.getByLabel("Import results").setInputFiles(files);
  await expect(rows(page).first()).toContainText("MINE yours");
  await expect(page.getByRole("alert").filter({ hasText: "CEC2022 are left out" })).toBeVisible();

  await page.getByRole("link", { name: "Enter your algorithm" }).click();
  await expect(lab.progress).toContainText("0 of 360 runs");
  const { pairs } = await imported(CLIMBER);
  await page.goto(`#/lab?v=2&${pairs}&protocol=cec2022&problem=cec2022:1&dim=10&runs=1`);
  await expect(lab.progress).toContainText("0 of 1 runs");
  await lab.button("Start").click();
  await lab.finish("Run this code");
  await page.getByRole("link", { name: "Rank among the champions of CEC2022 at D = 10" }).click();
  await expect(rows(page).filter({ hasText: "Climber yours" })).toContainText("incomplete");
  await expect(page.getByRole("alert").filter({ hasText: "only 1 of the 12 functions" })).toBeVisible();
  await page.getByRole("checkbox", { name: "Climber" }).uncheck();
  await expect(rows(page).first().locator(".square")).toHaveCount(12);
  await page.reload();
  await expect(rows(page).first()).toContainText("MINE yours");
  expect(lab.errors).toEqual([]);
});
